"""Where an orbit goes, and what the antenna meets on the way."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from vlfwf.figures import selection, style


def ground_track(cases: pd.DataFrame) -> Figure:
    steps = _with_minutes(cases.drop_duplicates("time"))
    figure, [[axes]] = style.new_figure(1, 1, 3.7)
    longitude, latitude = steps["longitude_deg"].to_numpy(), steps["latitude_deg"].to_numpy()
    wraps = np.flatnonzero(np.abs(np.diff(longitude)) > 180) + 1
    axes.plot(
        *(np.insert(line, wraps, np.nan) for line in (longitude, latitude)), color="0.7", lw=0.8
    )
    density = steps["electron_density_m3"]
    dots = axes.scatter(
        longitude, latitude, 18, density, norm=LogNorm(), cmap=style.COLOUR_MAP, zorder=3
    )
    figure.colorbar(dots, ax=axes, label=style.AXIS_LABELS["electron_density_m3"], shrink=0.8)
    # The last step is left out: after a revolution it lies beside the first.
    for step in selection.spread(steps.to_dict("records"), 7)[:6]:
        east, north = step["longitude_deg"], step["latitude_deg"]
        axes.annotate(
            f"{step['minutes']:.4g} min",
            (east, north),
            (
                np.clip(east, -160, 160),
                north + np.copysign(24, north) * (1 if abs(north) < 60 else -1),
            ),
            ha="center",
            va="center",
            fontsize=8,
            arrowprops={"arrowstyle": "-", "color": "0.5", "lw": 0.6},
        )
    axes.set(
        xlim=(-180, 180), ylim=(-90, 90), xticks=range(-180, 181, 60), yticks=range(-90, 91, 30)
    )
    axes.set(xlabel="Longitude (° E)", ylabel="Latitude (° N)", aspect="equal")
    axes.set_title(f"Ground track from {steps['time'].iloc[0]}")
    return figure


def against_time(cases: pd.DataFrame, study: Mapping[str, Any]) -> Figure:
    cases, length = selection.length_axis(_with_minutes(cases))
    cases, method = selection.best_method(cases)
    cases, held = selection.hold(cases, [length, "frequency_hz"], ())
    labels = style.AXIS_LABELS | {
        "plasma_power_w": f"Power to the plasma\nat {study['drive_v']:g} V, untuned (W)",
        "required_voltage_v": f"Gap voltage for\n{study['target_power_w']:g} W (V)",
    }
    shown = [
        "theta_deg",
        "electron_density_m3",
        "resistance_ohm",
        "reactance_ohm",
        "plasma_power_w",
        "required_voltage_v",
    ]
    figure, panels = style.new_figure(3, 2, 6.6, sharex=True)
    colours, entries = selection.colour_by(figure, cases, "attitude")
    for panel, column in zip(panels.ravel(), shown, strict=True):
        if column == "electron_density_m3":
            steps = cases.drop_duplicates("time")
            panel.plot(steps["minutes"], steps[column], color="0.2")
        else:
            for attitude, curve in cases.groupby("attitude"):
                style.draw_curve(panel, curve, "minutes", column, color=colours[attitude])
        panel.set_ylabel(labels[column])
        if column != "theta_deg":
            style.choose_y_scale(panel, cases[column])
    panels[0, 0].set(ylim=(-5, 185), yticks=range(0, 181, 45))
    for panel in panels[-1]:
        panel.set_xlabel(f"Minutes from {cases['time'].iloc[0]}")
    style.add_legend(figure, entries, [], cases)
    attitude = "" if entries else f"{cases['attitude'].iloc[0]}, "
    figure.suptitle(f"{attitude}{held}, by {method}")
    return figure


def _with_minutes(cases: pd.DataFrame) -> pd.DataFrame:
    times = pd.to_datetime(cases["time"], format="ISO8601")
    return cases.assign(minutes=(times - times.min()).dt.total_seconds() / 60)
