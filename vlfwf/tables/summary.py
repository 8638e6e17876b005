"""Say in words how the study went, and which cases are the best and the worst."""

import pandas as pd

from vlfwf.tables.design import best_and_worst

_MOST_GROUPS = 12


def summary_text(cases: pd.DataFrame, drive_v: float) -> str:
    return "\n\n".join([_counts(cases), *_rankings(cases, drive_v)]) + "\n"


def _counts(cases: pd.DataFrame) -> str:
    counts = {status: (cases["status"] == status).sum() for status in ("ok", "flagged", "refused")}
    total = "1 case" if len(cases) == 1 else f"{len(cases):,} cases"
    lines = [f"{total}: " + ", ".join(f"{n:,} {s}" for s, n in counts.items()) + "."]
    doubtful = cases[cases["status"] != "ok"]
    names = doubtful["cause"].map(lambda cause: cause.split(":")[0].split(" (")[0])
    for (status, name), count in doubtful.groupby(["status", names]).size().items():
        lines.append(f"  {count:,} {status}: {name}")
    if len(doubtful):
        lines.append("The status and cause columns of impedance.csv say which, and why.")
    return "\n".join(lines)


def _rankings(cases: pd.DataFrame, drive_v: float) -> list[str]:
    table = best_and_worst(cases)
    groups = list(table.groupby(list(table.columns[:3]), sort=False))
    drives = {"voltage": f"{drive_v:g} V", "current": "1 A"}
    paragraphs = []
    for (state, method, frequency_hz), rows in groups[:_MOST_GROUPS]:
        lines = [f"Power given to the plasma: {state}, {method}, {frequency_hz:g} Hz"]
        for row in rows.to_dict("records"):
            when = f", at {row['time']}" if "time" in row else ""
            lines.append(
                f"  {row['rank']:5} at a fixed {row['fixed']} of {drives[row['fixed']]}: "
                f"{row['plasma_power_w']:.3g} W for {row['theta_deg']:.4g}° "
                f"and {row['length_m']:.4g} m{when}"
            )
        paragraphs.append("\n".join(lines))
    if len(groups) > _MOST_GROUPS:
        paragraphs.append(f"tables/summary.csv has {len(groups) - _MOST_GROUPS:,} more of these.")
    return paragraphs
