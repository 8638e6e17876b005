"""The paper's Figs. 3 and 4, and the evidence on its Table 2."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from vlfwf.figures import style
from vlfwf.figures.current import currents
from vlfwf.tables import published
from vlfwf.tables.paper import at_paper_angles, impedance_column, source_sample_m, table2

_NEAR_FIELD_DEG = 2


def fig3_current(cases: pd.DataFrame, path: Path, drive_v: float) -> Figure:
    methods = [method for method in ("king", "moments") if (cases["method"] == method).any()]
    colours = dict(
        zip(published.ANGLES_DEG, style.COLOUR_MAP(np.linspace(0, 0.92, 7)), strict=True)
    )
    titles = {"king": "king: the paper's six terms", "moments": "moments: converged, exact kernel"}
    figure, panels = style.new_figure(1, len(methods), 3.6, sharey=True)
    for panel, method in zip(panels[0], methods, strict=True):
        chosen = at_paper_angles(cases, method)
        for case, position_m, current_a in currents(chosen[chosen["length_m"] == 100], path):
            panel.plot(position_m, 1e3 * np.abs(current_a), color=colours[case["theta_deg"]])
        panel.set(
            xlabel="Distance from the feed (m)", title=titles[method], xticks=range(-50, 51, 25)
        )
    panels[0, 0].set(ylabel=f"|I| at {drive_v:g} V (mA)", ylim=(0, None))
    style.add_legend(figure, [(f"{angle:g}°", c) for angle, c in colours.items()], [], cases[:0])
    return figure


def fig4_impedance(cases: pd.DataFrame) -> Figure:
    cases = cases[cases["length_m"].isin(published.LENGTHS_M)]
    cases = cases.assign(magnitude_ohm=np.hypot(cases["resistance_ohm"], cases["reactance_ohm"]))
    colours = dict(zip(published.LENGTHS_M, style.COLOURS, strict=False))
    figure, [[whole, near]] = style.new_figure(1, 2, 3.7, width_ratios=(3, 2.4))
    for panel, shown in ((whole, cases), (near, cases[cases["theta_deg"] <= _NEAR_FIELD_DEG])):
        for (length_m, method), curve in shown.groupby(["length_m", "method"]):
            # The flagged cases are all near the cone, and are marked in the close-up alone.
            curve = curve.replace({"status": {"flagged": "refused"}}) if panel is whole else curve
            look = {"color": colours[length_m], "ls": style.METHOD_LINES[method]}
            style.draw_curve(panel, curve, "theta_deg", "magnitude_ohm", **look)
        panel.set(xlabel=style.AXIS_LABELS["theta_deg"], ylabel=style.AXIS_LABELS["magnitude_ohm"])
    style.plain_log_ticks(whole)
    near.set_ylim(bottom=0)
    whole.set(xticks=range(0, 91, 15), title="All angles")
    cone_deg = 90 - cases["critical_angle_deg"].iloc[0]
    near.axvline(cone_deg, color="0.55", lw=0.7, zorder=1)
    near.set_title(f"Near the resonance cone, {cone_deg:.2f}°")
    entries = [(f"{length_m:g} m", colour) for length_m, colour in colours.items()]
    style.add_legend(figure, entries, list(cases["method"].unique()), cases)
    return figure


def published_evidence(cases: pd.DataFrame) -> Figure:
    ours, sample = table2(cases), source_sample_m(cases)
    figure, [[beside, against]] = style.new_figure(1, 2, 3.9, sharey=True)
    columns = published.TABLE_2_IMPEDANCE_OHM
    for (label, printed), colour, marker in zip(
        columns.items(), style.COLOURS, "os^D", strict=False
    ):
        marks = {"color": colour, "marker": marker, "ms": 4, "ls": ""}
        beside.plot(published.ANGLES_DEG, printed, **marks, label=f"published, {label} λe")
        beside.plot(ours["theta_deg"], ours[impedance_column(label)], color=colour, lw=1.1)
        against.plot(sample, printed, **marks)
        ratios = np.array(printed) / sample
        constant = np.sqrt(ratios.max() * ratios.min())
        against.plot(sample, constant * sample, color=colour, lw=0.7, ls="--")
    beside.set(yscale="log", xticks=range(0, 91, 15), title="Table 2 beside its own equations")
    beside.set(xlabel=style.AXIS_LABELS["theta_deg"], ylabel=style.AXIS_LABELS["magnitude_ohm"])
    against.set(
        xscale="log",
        xlabel=r"$\lambda_e^2\,|G(s=0)|$ (m)",
        title="Table 2 against one kernel sample",
    )
    lines = [
        Line2D([], [], color="0.3", lw=1.1, label="eqs. 28-59, converged"),
        Line2D([], [], color="0.3", lw=0.7, ls="--", label="one constant a column"),
    ]
    handles = beside.get_legend_handles_labels()[0] + lines
    figure.legend(handles=handles, loc="outside lower center", ncols=3)
    return figure
