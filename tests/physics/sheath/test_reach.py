"""Drives that the wire cannot take, and drives that are lowered to a limit."""

import math
import re

import numpy as np
import pytest

from tests.physics.sheath.chain import case_of, drive_curve, solve
from tests.physics.sheath.test_operating_point import BELT, ORBIT, TUNED
from vlfwf.errors import ModelError
from vlfwf.physics.drive import Drive

# The Debye length is 7 m.
SOLAR_WIND = BELT | {"electron_density_m3": 1e7, "electron_temperature_k": 1e5, "radius_m": 1e-3}


def refusal(case, drive):
    with pytest.raises(ModelError) as raised:
        solve(*case, drive)
    return str(raised.value)


def most_taken(cause):
    number, prefix = re.search(r"take about (\S+) ([kM]?)", cause).groups()
    return float(number) * {"": 1, "k": 1e3, "M": 1e6}[prefix]


@pytest.mark.parametrize("row", [BELT, ORBIT | {"length_m": 20}])
def test_a_power_out_of_reach_is_refused_with_what_the_wire_can_take(row):
    case = case_of(row)
    cause = refusal(case, Drive("drive_w", 1e3))
    assert cause.startswith("power out of reach: 1000 W would need a sheath wider than the wire")
    most_w = most_taken(cause)
    assert most_taken(refusal(case, Drive("drive_w", 1e12))) == most_w
    assert refusal(case, Drive("drive_w", 1.06 * most_w)).startswith("power out of reach")
    sheath = solve(*case, Drive("drive_w", 0.94 * most_w)).sheath
    assert sheath.sheath_radius_m < case[0].wire.length_m
    # Full solutions at fixed charges, with no search.
    charges = sheath.sheath_charge_c_per_m * np.geomspace(1, 3, 6)
    assert drive_curve(*case, "drive_w", charges).max() == pytest.approx(most_w, rel=0.05)


@pytest.mark.parametrize(
    ("drive", "name"),
    [
        (Drive("drive_w", 1e15), "power"),
        (Drive("drive_v", 1e12), "voltage"),
        (Drive("drive_a", 1e9), "current"),
    ],
)
def test_no_drive_is_refused_for_a_layer_that_was_not_given(drive, name):
    cause = refusal(case_of(TUNED), drive)
    assert cause.startswith(f"{name} out of reach") and "layer" not in cause


def test_a_voltage_is_solved_and_flagged_under_a_sheath_wider_than_the_wire_is_long():
    case = case_of(SOLAR_WIND | {"length_m": 2, "frequency_hz": 1e3})
    sheath = solve(*case, Drive("drive_v", 1e-3)).sheath
    assert sheath.sheath_radius_m > 2 and sheath.sheath_doubt.kind == "sheath as wide as the arm"
    assert refusal(case, Drive("drive_w", 1)).startswith("power out of reach: even undriven")


@pytest.mark.parametrize(("length_m", "frequency_hz"), [(10, 3e7), (750, 5e6)])
def test_an_undriven_sheath_too_wide_for_the_wave_is_refused_as_a_sheath(length_m, frequency_hz):
    case = case_of(SOLAR_WIND | {"length_m": length_m, "frequency_hz": frequency_hz})
    assert refusal(case, Drive("drive_v", 1e-3)).startswith("sheath too wide: even undriven")


@pytest.mark.parametrize(
    "asked", [Drive("drive_w", 1e6), Drive("drive_v", 1e9), Drive("drive_a", 9)]
)
@pytest.mark.parametrize(
    ("limits", "same", "held"),
    [
        ((5e3, 1.0), Drive("drive_v", 5e3), "max_voltage_v"),
        ((5e3, 0.01), Drive("drive_a", 0.01), "max_current_a"),
    ],
)
def test_a_limit_gives_the_sheath_of_the_lowered_drive(asked, limits, same, held):
    case = case_of(BELT)
    limited = solve(*case, Drive(asked.key, asked.value, *limits))
    assert limited.current.limited_by == held
    [met] = (drive.value for drive in limited.drives if drive.key == same.key)
    assert met == pytest.approx(same.value, rel=1e-13)
    assert limited.impedance == pytest.approx(solve(*case, same).impedance, rel=1e-3)
    assert limited.error < 1e-3


def test_a_limit_that_is_not_reached_changes_nothing():
    case = case_of(BELT)
    free, limited = (solve(*case, Drive("drive_w", 5, *limits)) for limits in [(), (1e5, 10)])
    assert (limited.impedance, limited.current.limited_by) == (free.impedance, "")
    assert refusal(case, Drive("drive_w", 1e3, 1e8)).startswith("power out of reach")


def test_a_target_is_refused_or_flagged_as_a_drive_would_be():
    solved = solve(*case_of(ORBIT | {"length_m": 20}), Drive("drive_v", 1))
    impedance, doubt = solved.in_sheath.required(1e3)
    assert math.isnan(impedance.real) and doubt.text.startswith("power out of reach")
    assert solved.in_sheath.required(150)[1].kind == "voltage too high"
    assert solved.in_sheath.required(10)[1] is None
