"""One look for every figure, in colours that colour-blind readers can tell apart."""

from collections.abc import Iterable, Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FixedLocator, FuncFormatter, LogLocator, NullFormatter

STYLE: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    "figure.titlesize": 10.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.use_mathtext": True,
    "axes.formatter.limits": (-4, 6),
    "grid.color": "0.92",
    "lines.linewidth": 1.4,
    "legend.frameon": False,
    "savefig.dpi": 200,
    "pdf.fonttype": 42,
}
# The palette of Okabe and Ito, without its yellow.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
COLOUR_MAP = mpl.colormaps["viridis"].with_extremes(bad="0.85")
METHOD_LINES = {"moments": "-", "king": "--", "balmain": ":"}

AXIS_LABELS = {
    "theta_deg": "Angle to the field (°)",
    "length_m": "Length (m)",
    "length_wavelengths": "Length (E-wave wavelengths)",
    "frequency_hz": "Frequency (Hz)",
    "electron_density_m3": "Electron density (m⁻³)",
    "magnetic_field_t": "Magnetic field (T)",
    "collision_rate_per_s": "Collision rate (1/s)",
    "resistance_ohm": "Resistance (Ω)",
    "reactance_ohm": "Reactance (Ω)",
    "magnitude_ohm": "|Z| (Ω)",
    "plasma_power_w": "Power to the plasma (W)",
}
_UNITS = {"theta_deg": "°", "length_m": " m", "length_wavelengths": " λe"}
_LONGEST_NAME = 28


def new_figure(
    rows: int, columns: int, height_in: float, **shared: Any
) -> tuple[Figure, np.ndarray]:
    """A figure as wide as a journal's page, and its axes as a 2-D array."""
    figure = Figure(figsize=(7.2 if columns < 3 else 9.6, height_in), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **shared)


def describe(column: str, value: Any) -> str:
    """A value in words. A name stays text: its dollar signs do not start mathematics."""
    if column == "frequency_hz":
        scale, unit = next(
            pair for pair in ((1e6, "MHz"), (1e3, "kHz"), (1, "Hz")) if value >= pair[0]
        )
        return f"{value / scale:.4g} {unit}"
    if column in _UNITS:
        return f"{float(f'{value:.4g}'):g}{_UNITS[column]}"
    text = value if len(value) <= _LONGEST_NAME else f"{value[: _LONGEST_NAME - 1]}…"
    return text.replace("$", r"\$")


def draw_curve(axes: Axes, cases: pd.DataFrame, x: str, y: str, **look: Any) -> None:
    """A line through the cases that are ok, broken at the others. Flagged ones are hollow marks."""
    good = cases["status"] == "ok"
    axes.plot(cases[x], cases[y].where(good), **look)
    alone = good & ~good.shift(1, fill_value=False) & ~good.shift(-1, fill_value=False)
    marks: dict[str, Any] = {"ls": "", "marker": "o", "color": look["color"]}
    for chosen, fill in (
        (alone | (good & (len(cases) <= 8)), None),
        (cases["status"] == "flagged", "none"),
    ):
        if chosen.any():
            axes.plot(cases[x][chosen], cases[y][chosen], ms=3.2, mew=0.7, mfc=fill, **marks)


def spans_decades(values: pd.Series, ratio: float = 30) -> bool:
    return bool(values.min() > 0 and values.max() > ratio * values.min())


def choose_y_scale(axes: Axes, values: pd.Series) -> None:
    """Logarithmic if the values span decades, on both sides of zero if they must."""
    if spans_decades(values):
        axes.set_yscale("log")
        if not spans_decades(values, 300):
            plain_log_ticks(axes)
    elif linear := linear_range(values):
        axes.set_yscale("symlog", linthresh=linear, linscale=0.8)
        axes.yaxis.set_major_locator(signed_decades(linear))
        axes.yaxis.set_minor_locator(FixedLocator([]))


def signed_decades(linear: float) -> FixedLocator:
    """Zero, and the powers of ten outside the linear range."""
    decades = linear * 10.0 ** np.arange(6)
    return FixedLocator([*-decades[::-1], 0, *decades])


def linear_range(values: pd.Series) -> float:
    """How far from zero a signed logarithmic scale stays linear, or 0 if none is needed."""
    small, large = values.abs().quantile(0.2), values.abs().max()
    if values.min() < 0 and large > 30 * small > 0:
        return float(10 ** np.round(np.log10(max(small, large / 1e4))))
    return 0.0


def plain_log_ticks(axes: Axes) -> None:
    """20, 50, 100 on a logarithmic y axis of a decade or two."""
    axes.set_yscale("log")
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.6g}"))
    axes.yaxis.set_minor_formatter(NullFormatter())


def add_legend(
    figure: Figure, colours: Iterable[tuple[str, Any]], methods: Sequence[str], cases: pd.DataFrame
) -> None:
    """Below the figure: what the colours, the kinds of line and the hollow marks mean."""
    handles = [Line2D([], [], color=colour, label=f" {label}") for label, colour in colours]
    if len(methods) > 1:
        handles += [Line2D([], [], color="0.3", ls=METHOD_LINES[m], label=m) for m in methods]
    if (cases["status"] == "flagged").any():
        handles.append(
            Line2D([], [], color="0.3", ls="", marker="o", ms=4, mfc="none", label="flagged")
        )
    if handles:
        longest = max(len(str(handle.get_label())) for handle in handles)
        rows = np.ceil(len(handles) / int(14 * figure.get_figwidth() / (longest + 8)))
        columns = int(np.ceil(len(handles) / rows))
        figure.legend(handles=handles, loc="outside lower center", ncols=columns, columnspacing=1.2)
