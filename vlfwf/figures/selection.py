"""Cutting a study of many axes down to what one figure can show, and saying what was cut."""

from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure

from vlfwf.figures.style import AXIS_LABELS, COLOUR_MAP, COLOURS, describe, spans_decades


def length_axis(cases: pd.DataFrame, longest: bool = False) -> tuple[pd.DataFrame, str]:
    """The cases with one kind of length, and its column: metres, or the kind with more values."""
    in_metres = cases[cases["length_wavelengths"].isna()]
    metres, wavelengths = in_metres["length_m"].nunique(), cases["length_wavelengths"].nunique()
    if metres >= (wavelengths if longest else 1):
        return in_metres, "length_m"
    return cases.drop(in_metres.index), "length_wavelengths"


def free_axes(cases: pd.DataFrame, length: str) -> list[str]:
    """The study's own axes. An angle that comes with each plasma state is not one."""
    pointing = ["attitude"] if "attitude" in cases else ["theta_deg"]
    if pointing == ["theta_deg"] and cases.groupby("plasma")["theta_deg"].nunique().max() == 1:
        pointing = [] if cases["theta_deg"].nunique() > 1 else pointing
    return ["plasma", length, *pointing, "frequency_hz"]


def values_of(cases: pd.DataFrame, column: str) -> list[Any]:
    """In order; plasma states go by density."""
    by = "electron_density_m3" if column == "plasma" else column
    return list(cases.sort_values(by, kind="stable")[column].unique())


def spread(values: list[Any], count: int) -> list[Any]:
    """At most `count` of the values, evenly spaced, with the first and the last."""
    picks = np.linspace(0, len(values) - 1, min(count, len(values))).round().astype(int)
    return [values[index] for index in picks]


def few_of(cases: pd.DataFrame, column: str, count: int = 6) -> pd.DataFrame:
    """The cases at no more than `count` values of the column, spread over its range."""
    values = values_of(cases, column)
    if column == "theta_deg" and len(values) > count:
        # Angles are often crowded near the field, so they are spread by value.
        targets = np.linspace(values[0], values[-1], count)
        values = sorted({min(values, key=lambda angle: abs(angle - t)) for t in targets})
    return cases[cases[column].isin(spread(values, count))]


def thin_out(cases: pd.DataFrame, column: str) -> pd.DataFrame:
    """Few enough curves for a colour each; but every plasma state is kept."""
    return cases if column == "plasma" else few_of(cases, column, len(COLOURS))


def hold(cases: pd.DataFrame, axes: list[str], but: Collection[str]) -> tuple[pd.DataFrame, str]:
    """Fix each other axis at its middle value. Returns those cases, and the values in words."""
    words = []
    for column in (column for column in axes if column not in but):
        values = values_of(cases, column)
        middle = values[len(values) // 2]
        cases = cases[cases[column] == middle]
        words.append(describe(column, middle))
    return cases, ", ".join(words)


def best_method(cases: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    method = next(m for m in ("moments", "king", "balmain") if (cases["method"] == m).any())
    return cases[cases["method"] == method], method


def colour_by(
    figure: Figure, cases: pd.DataFrame, column: str
) -> tuple[dict[Any, Any], list[tuple[str, Any]]]:
    """A colour for each value, and their legend entries. Many values get a colour bar instead."""
    values = values_of(cases, column)
    if len(values) <= len(COLOURS):
        colours = dict(zip(values, COLOURS, strict=False))
        return colours, [(describe(column, v), c) for v, c in colours.items() if len(values) > 1]
    measure = measure_of_plasmas(cases) if column == "plasma" else column
    levels = cases.drop_duplicates(column).set_index(column, drop=False)[measure]
    is_log = measure != "theta_deg" and spans_decades(levels, 10)
    norm = (LogNorm if is_log else Normalize)(levels.min(), levels.max())
    scale = ScalarMappable(norm, COLOUR_MAP)
    figure.colorbar(scale, ax=figure.axes, label=AXIS_LABELS[measure], aspect=35)
    return {value: scale.to_rgba(level) for value, level in levels.items()}, []


def measure_of_plasmas(cases: pd.DataFrame) -> str:
    """The first quantity in which the plasma states differ."""
    measures = ("electron_density_m3", "magnetic_field_t", "collision_rate_per_s")
    return next((name for name in measures if cases[name].nunique() > 1), measures[0])
