"""The current along the wire."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from vlfwf.figures import selection, style
from vlfwf.storage.cases import POSITION_FRACTIONS, read_for_cases


def along_the_wire(cases: pd.DataFrame, path: Path, drive_v: float) -> Figure:
    """A few cases, along whichever axis the study sweeps."""
    cases, length = selection.length_axis(cases)
    cases, method = selection.best_method(cases)
    axes = selection.free_axes(cases, length)
    series = max(reversed(axes), key=lambda axis: cases[axis].nunique())
    cases, held = selection.hold(cases, axes, {series})
    cases = selection.few_of(cases, series)

    figure, panels = style.new_figure(1, 2, 3.5, sharex=True)
    colours, entries = selection.colour_by(figure, cases, series)
    for case, position_m, current_a in currents(cases, path):
        look = {"color": colours[case[series]], "ls": "-" if case["status"] == "ok" else ":"}
        panels[0, 0].plot(position_m, 1e3 * np.abs(current_a), **look)
        # Engineers' phase, positive if it leads. The tips carry no current, so have none.
        phase_deg = -np.degrees(np.unwrap(np.angle(current_a[POSITION_FRACTIONS.size - 1 : -1])))
        panels[0, 1].plot(position_m[1:-1], np.append(phase_deg[:0:-1], phase_deg), **look)
    for panel, label in zip(panels[0], ("|I| (mA)", "Phase ahead of the voltage (°)"), strict=True):
        panel.set(xlabel="Distance from the feed (m)", ylabel=label)
    if style.spans_decades(cases["feed_current_a"]):
        panels[0, 0].set_yscale("log", nonpositive="mask")
    style.add_legend(figure, entries, [], cases[:0])
    doubt = "; dotted where flagged" if (cases["status"] == "flagged").any() else ""
    figure.suptitle(f"{held}, {drive_v:g} V, by {method}{doubt}")
    return figure


def currents(cases: pd.DataFrame, path: Path) -> list[tuple[dict, np.ndarray, np.ndarray]]:
    """Each case, with its positions and its current from tip to tip."""
    fractions = np.append(-POSITION_FRACTIONS[:0:-1], POSITION_FRACTIONS)
    arms = read_for_cases(path, "current_a", cases.index)
    return [
        (case, fractions * case["length_m"] / 2, np.append(arm[:0:-1], arm))
        for case, arm in zip(cases.to_dict("records"), arms, strict=True)
    ]
