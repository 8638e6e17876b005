"""The tables that a designer chooses from. Only cases whose status is ok take part."""

import pandas as pd

from vlfwf.storage.quantities import WAVES

_SHOWN = ["theta_deg", "length_m", "resistance_ohm", "reactance_ohm"]


def best_and_worst(cases: pd.DataFrame) -> pd.DataFrame:
    """The most and least power given to the plasma, at the drive voltage and at 1 A peak.

    Each plasma state, method and frequency is ranked apart. On an orbit each attitude is, over
    its times and lengths.
    """
    is_orbit = "attitude" in cases
    groups = ["attitude" if is_orbit else "plasma", "method", "frequency_hz"]
    shown = ["time"] * is_orbit + _SHOWN
    good = _with_power_at_one_ampere(cases)
    by_group = good.groupby(groups, sort=False)
    picks = []
    for held, power in (("voltage", "plasma_power_w"), ("current", "power_at_1_a_w")):
        for rank, index in (
            ("best", by_group[power].idxmax()),
            ("worst", by_group[power].idxmin()),
        ):
            chosen = good.loc[index].reset_index(drop=True)
            picks.append(chosen.assign(fixed=held, rank=rank, plasma_power_w=chosen[power]))
    table = pd.concat(picks).sort_index(kind="stable")
    return table[[*groups, "fixed", "rank", *shown, "plasma_power_w"]]


def attitudes(cases: pd.DataFrame) -> pd.DataFrame:
    """What each attitude gives on average, and what it needs at the extremes of the orbit."""
    groups = ["attitude", "method", "frequency_hz", "length_m", "length_wavelengths"]
    # A length in wavelengths is a different number of metres at every step.
    cases = cases.assign(length_m=cases["length_m"].where(cases["length_wavelengths"].isna()))
    good = _with_power_at_one_ampere(cases)
    by_group = good.assign(share=good["plasma_power_w"] / good["input_power_w"]).groupby(
        groups, sort=False, dropna=False
    )
    table = by_group.agg(
        steps_ok=("status", "size"),
        mean_plasma_power_w=("plasma_power_w", "mean"),
        mean_plasma_power_at_1_a_w=("power_at_1_a_w", "mean"),
        mean_share_to_plasma=("share", "mean"),
    )
    for name in (
        "theta_deg",
        "tuning_inductance_h",
        "tuning_capacitance_f",
        "required_current_a",
        "required_voltage_v",
        "tuned_voltage_v",
    ):
        table[f"min_{name}"], table[f"max_{name}"] = by_group[name].min(), by_group[name].max()
    return table.reset_index()


def waves(cases: pd.DataFrame) -> pd.DataFrame:
    """The plane waves of each state."""
    labels = [name for name in ("plasma", "attitude", "frequency_hz", "theta_deg") if name in cases]
    return cases.drop_duplicates(labels)[[*labels, *WAVES]]


def _with_power_at_one_ampere(cases: pd.DataFrame) -> pd.DataFrame:
    good = cases[cases["status"] == "ok"]
    return good.assign(power_at_1_a_w=good["plasma_power_w"] / good["feed_current_a"] ** 2)
