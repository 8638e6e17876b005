"""Impedance along each axis of a study."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize, SymLogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter

from vlfwf.figures import selection, style
from vlfwf.physics.dielectric import plasma_species, resonances_hz

_PARTS = ("resistance_ohm", "reactance_ohm")
_MOST_PANELS = 3


def against_angle(cases: pd.DataFrame) -> Figure:
    cases, length = selection.length_axis(cases)
    return _sweep(cases, length, "theta_deg")


def against_length(cases: pd.DataFrame) -> Figure:
    cases, length = selection.length_axis(cases, longest=True)
    return _sweep(cases, length, length)


def against_frequency(cases: pd.DataFrame, study: Mapping[str, Any]) -> Figure:
    """A column for each of up to three plasma states, since each has its own resonances."""
    cases, length = selection.length_axis(cases)
    names = selection.spread(selection.values_of(cases, "plasma"), _MOST_PANELS)
    axes = selection.free_axes(cases, length)
    series = _first_varying(cases, [axis for axis in axes[1:] if axis != "frequency_hz"])
    cases, held = selection.hold(
        cases[cases["plasma"].isin(names)], axes, {"plasma", "frequency_hz", series}
    )
    cases = selection.thin_out(cases, series)

    figure, panels = style.new_figure(2, len(names), 5.4, sharex=True)
    colours, entries = selection.colour_by(figure, cases, series)
    for name, column in zip(names, panels.T, strict=True):
        own = cases[cases["plasma"] == name]
        _draw_curves(column, own, "frequency_hz", series, colours)
        column[0].set_title(style.describe("plasma", name))
        _mark_resonances(column, own, study)
    return _finish(figure, cases, entries, held)


def by_plasma(cases: pd.DataFrame) -> Figure:
    """A point for each plasma state."""
    cases, length = selection.length_axis(cases)
    cases, method = selection.best_method(cases)
    axes = selection.free_axes(cases, length)
    cases, held = selection.hold(cases, axes, {"plasma"})
    x = selection.measure_of_plasmas(cases)
    series = "plasma" if "theta_deg" in axes or len(cases) <= len(style.COLOURS) else "theta_deg"

    figure, panels = style.new_figure(1, 2, 3.4)
    colours: dict[Any, Any] = {}
    entries: list[tuple[str, Any]] = []
    if series == "theta_deg" or len(cases) <= len(style.COLOURS):
        colours, entries = selection.colour_by(figure, cases, series)
    edges = [colours.get(value, style.COLOURS[0]) for value in cases[series]]
    fills = [edge if s == "ok" else "none" for edge, s in zip(edges, cases["status"], strict=True)]
    for panel, part in zip(panels[0], _PARTS, strict=True):
        panel.scatter(cases[x], cases[part], s=16, facecolors=fills, edgecolors=edges)
        _label(panel, cases, x, part)
    style.add_legend(figure, entries, [], cases)
    figure.suptitle(f"{held}, by {method}")
    return figure


def angle_length_map(cases: pd.DataFrame, study: Mapping[str, Any]) -> Figure:
    """A row for each of up to three plasma states."""
    cases, length = selection.length_axis(cases, longest=True)
    cases, method = selection.best_method(cases)
    names = selection.spread(selection.values_of(cases, "plasma"), _MOST_PANELS)
    cases, held = selection.hold(cases, ["frequency_hz"], ())

    figure, panels = style.new_figure(
        len(names), 3, 0.6 + 2.5 * len(names), sharex=True, sharey=True
    )
    for name, row in zip(names, panels, strict=True):
        own = cases[cases["plasma"] == name]
        for panel, part in zip(row, (*_PARTS, "plasma_power_w"), strict=True):
            values = own[part].where(own["status"] == "ok")
            grid = own.assign(value=values).pivot(index=length, columns="theta_deg", values="value")
            is_log = style.spans_decades(own[length], 15)
            edges = _cell_edges(grid.columns, False), _cell_edges(grid.index, is_log)
            mesh = panel.pcolormesh(
                *edges, grid, norm=_norm(values), cmap=style.COLOUR_MAP, rasterized=True
            )
            bar = figure.colorbar(mesh, ax=panel, label=style.AXIS_LABELS[part])
            if isinstance(mesh.norm, SymLogNorm):
                bar.locator = style.signed_decades(mesh.norm.linthresh)
            panel.set(yscale="log" if is_log else "linear", title=style.describe("plasma", name))
        row[0].set_ylabel(style.AXIS_LABELS[length])
    for panel in panels[-1]:
        panel.set_xlabel(style.AXIS_LABELS["theta_deg"])
    figure.suptitle(f"{held}, {study['drive_v']:g} V, by {method}")
    return figure


def _sweep(cases: pd.DataFrame, length: str, x: str) -> Figure:
    axes = selection.free_axes(cases, length)
    series = _first_varying(cases, [axis for axis in axes if axis != x])
    cases, held = selection.hold(cases, axes, {x, series})
    cases = selection.thin_out(cases, series)
    if cases[series].nunique() > len(style.COLOURS):
        cases, _ = selection.best_method(cases)
    figure, panels = style.new_figure(2, 1, 5.2, sharex=True)
    colours, entries = selection.colour_by(figure, cases, series)
    _draw_curves(panels[:, 0], cases, x, series, colours)
    return _finish(figure, cases, entries, held)


def _first_varying(cases: pd.DataFrame, axes: list[str]) -> str:
    """The axis to colour by. If none varies, the method."""
    return next((axis for axis in axes if cases[axis].nunique() > 1), "method")


def _draw_curves(
    panels: np.ndarray, cases: pd.DataFrame, x: str, series: str, colours: Mapping[Any, Any]
) -> None:
    width = 1.4 if len(colours) <= 20 else 0.7
    is_dashed_by_method = series != "method" and cases["method"].nunique() > 1
    for panel, part in zip(panels, _PARTS, strict=True):
        for (value, method), curve in cases.groupby([cases[series], cases["method"]]):
            line = style.METHOD_LINES[method] if is_dashed_by_method else "-"
            style.draw_curve(
                panel, curve.sort_values(x), x, part, color=colours[value], ls=line, lw=width
            )
        _label(panel, cases, x, part)
    panels[0].set_xlabel("")


def _label(panel: Axes, cases: pd.DataFrame, x: str, y: str) -> None:
    panel.set(xlabel=style.AXIS_LABELS[x], ylabel=style.AXIS_LABELS[y])
    if x != "theta_deg" and style.spans_decades(cases[x], 15):
        panel.set_xscale("log")
    if x == "frequency_hz":
        panel.xaxis.set_major_formatter(EngFormatter())
    style.choose_y_scale(panel, cases[y])


def _finish(figure: Figure, cases: pd.DataFrame, entries: list, held: str) -> Figure:
    methods = list(cases["method"].unique())
    is_coloured_by_method = {label for label, _ in entries} == set(methods)
    style.add_legend(figure, entries, [] if is_coloured_by_method else methods, cases)
    figure.suptitle(f"{held}, by {methods[0]}" if len(methods) == 1 else held)
    return figure


def _mark_resonances(panels: np.ndarray, cases: pd.DataFrame, study: Mapping[str, Any]) -> None:
    state = cases.iloc[0]
    given = study.get("orbit") or study["plasmas"][state["plasma"]]
    ions = [(ion["fraction"], ion["mass_u"], ion["charge"], 0) for ion in given["ions"].values()]
    species = plasma_species(state["electron_density_m3"], state["magnetic_field_t"], 0, ions)
    low, high = cases["frequency_hz"].min(), cases["frequency_hz"].max()
    for name, frequency_hz in resonances_hz(species).items():
        if low <= frequency_hz <= high:
            for panel in panels:
                panel.axvline(frequency_hz, color="0.55", lw=0.7, zorder=1)
            # The upper hybrid is labelled on the right, since it lies close above another line.
            side = 1 if name == "upper hybrid" else -1
            panels[0].annotate(
                name,
                (frequency_hz, 0.02),
                xycoords=("data", "axes fraction"),
                xytext=(2 * side, 0),
                textcoords="offset points",
                ha="left" if side > 0 else "right",
                va="bottom",
                rotation=90,
                fontsize=8,
                color="0.3",
            )


def _cell_edges(centres: pd.Index, is_log: bool) -> np.ndarray:
    points = np.log(centres.to_numpy()) if is_log else centres.to_numpy()
    edges = np.concatenate([points[:1], (points[:-1] + points[1:]) / 2, points[-1:]])
    return np.exp(edges) if is_log else edges


def _norm(values: pd.Series) -> Normalize:
    if style.spans_decades(values, 10):
        return LogNorm()
    linear = style.linear_range(values)
    return SymLogNorm(linear, linscale=0.8) if linear else Normalize()
