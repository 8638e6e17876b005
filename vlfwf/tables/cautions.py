"""What a reader should know before trusting a study's numbers."""

import textwrap
from collections import Counter

import numpy as np

from vlfwf.constants import BOLTZMANN_J_PER_K, ELEMENTARY_CHARGE_C
from vlfwf.tables import words
from vlfwf.tables.counts import count_lines
from vlfwf.tables.peaks import stepped_over
from vlfwf.tables.ranking import setting
from vlfwf.tables.rows import Rows

WIDTH = 96
_MOST_STEPS_NAMED = 3
# Fewer values than this are a few chosen cases, and no attempt at a curve.
_FEWEST_SAMPLES = 5
# In kT/e. 1 V stays below this in the coldest ionosphere, at about 120 K.
_FAR_ABOVE = 100
_ASSUMED_TEMPERATURE_K = 2000.0
_DEFAULT_TARGET_W = 1.0


def counts(cases: Rows) -> list[str]:
    """How many cases have each status, and the commonest causes."""
    is_ok, is_flagged = cases["is_ok"], cases["is_flagged"]
    tally = Counter({("ok", ""): int(is_ok.sum())})
    for status, mask in {"flagged": is_flagged, "refused": ~(is_ok | is_flagged)}.items():
        if mask.any():
            tally.update((status, cause) for cause in cases.take(mask)["cause"].tolist())
    return count_lines(tally, "case", "impedance.csv")


def missing_sheath(cases: Rows) -> list[str]:
    """A warning, if a wire without a sheath is driven far above kT/e in a plasma."""
    if cases.has_kinetic_sheath:
        return []
    is_bare = cases["electron_density_m3"] > 0
    if "coating_permittivity" in cases.study["antenna"]:
        is_bare &= cases["coating_permittivity"] != 1
    is_asked = setting(cases, "target_power_w") != _DEFAULT_TARGET_W
    voltage_v = np.fmax(cases["gap_voltage_v"], np.where(is_asked, cases["required_voltage_v"], 0))
    known_k = cases["electron_temperature_k"]
    temperature_k = np.where(np.isnan(known_k), _ASSUMED_TEMPERATURE_K, known_k)
    thermal_v = temperature_k * (BOLTZMANN_J_PER_K / ELEMENTARY_CHARGE_C)
    is_far_above = is_bare & (voltage_v > _FAR_ABOVE * thermal_v)
    if not is_far_above.any():
        return []
    at = np.where(is_far_above, voltage_v, 0).argmax()
    given = cases.study.get("orbit") or cases.study["plasmas"][cases.take([at])["plasma"].item()]
    assumed = "" if "electron_temperature_k" in given else "an assumed "
    warning = (
        f"Warning: the gap voltage reaches {words.amount(voltage_v[at], 'V', 2)}, far above kT/e "
        f"({thermal_v[at]:.2g} V at {assumed}{temperature_k[at]:,.0f} K), and the antenna has no "
        "sheath. A real wire grows one, which changes its impedance greatly."
    )
    return [*textwrap.wrap(warning, WIDTH), "To model it, put `sheath: kinetic` under `antenna`."]


def missed_peaks(cases: Rows) -> list[str]:
    """A warning for each axis whose samples step over a resonance. `cases` is the whole study."""
    parts = [
        np.where(cases["is_ok"], cases[p], np.nan) for p in ("resistance_ohm", "reactance_ohm")
    ]
    lines = []
    for name, axis in cases.axes.items():
        if (
            name not in cases.study
            or np.count_nonzero(axis.values == axis.values) < _FEWEST_SAMPLES
        ):
            continue
        values = axis.values[axis.codes]
        own = ~np.isnan(values)
        along = (p.reshape(-1, own.size, axis.stride)[:, own].swapaxes(1, 2) for p in parts)
        steps, values = np.flatnonzero(stepped_over(*along).any(axis=(0, 1))), values[own]
        spans = [words.describe_span(name, *values[i : i + 2]) for i in steps[:_MOST_STEPS_NAMED]]
        if more := steps.size - len(spans):
            spans.append(f"{more:,} more")
        if spans:
            lines += textwrap.wrap(
                f"The {words.plural(name)} step over a resonance, so its peak may be missed."
                f" Take finer steps in: {', '.join(spans)}.",
                WIDTH,
            )
    return lines
