import math

import numpy as np
import pytest

from tests.cases import DATA, read_rows
from tests.physics.sheath.chain import case_of, drive_curve, solve, with_sheath
from vlfwf.physics.drive import Drive
from vlfwf.physics.sheath import operating_point
from vlfwf.physics.sheath.model import sheath_layer
from vlfwf.physics.sheath.operating_point import settle
from vlfwf.physics.sheath.surrogate import charge_c_per_m
from vlfwf.physics.wire import Sheath

REFERENCE = read_rows(DATA / "transmitter.csv")
# Without a magnetic field a kernel is in closed form, which keeps these tests quick.
ORBIT = REFERENCE[1] | {"magnetic_field_t": 0}
BELT = REFERENCE[3] | {"magnetic_field_t": 0, "length_m": 82, "radius_m": 0.12}
# Just over a half wave at low drive, so inductive. A wider sheath tunes it through resonance.
TUNED = ORBIT | {"frequency_hz": 2e5, "length_m": 560}


@pytest.mark.parametrize("row", REFERENCE)
def test_the_reference_transmitters(row):
    """The tolerances are the reference's own."""
    solved = solve(*case_of(row), Drive("drive_a", float(row["drive_a"])))
    assert -solved.impedance.imag == pytest.approx(float(row["reactance_ohm"]), rel=0.05)
    assert solved.impedance.real == pytest.approx(float(row["resistance_ohm"]), rel=0.2)
    assert solved.error < 1e-3


@pytest.mark.parametrize(
    ("row", "volts", "tolerance"),
    [(ORBIT, 1e-6, 1e-3), (ORBIT, 3e3, 1e-5), (BELT, 5e3, 1e-3), (TUNED, 3e3, 1e-3)],
)
def test_the_three_drives_of_one_point_give_one_impedance(row, volts, tolerance):
    case = case_of(row, tolerance)
    first = solve(*case, Drive("drive_v", volts))
    for solved in [first, *(solve(*case, drive) for drive in first.drives[1:])]:
        assert solved.impedance == pytest.approx(first.impedance, rel=tolerance)
        assert solved.error < tolerance


def test_plain_iteration_on_full_solutions_reaches_the_same_sheath():
    (problem, state), drive = case_of(BELT), Drive("drive_v", 5e3)
    frequency_hz, sheath = problem.medium.frequency_hz, Sheath(1, 0)
    for _ in range(7):
        plain = with_sheath(problem, state, sheath, drive)
        charge = charge_c_per_m(plain.current, frequency_hz)
        layer = sheath_layer(state, frequency_hz, problem.wire.radius_m, charge)
        sheath = Sheath(layer.radius_m, layer.loss)
    assert solve(problem, state, drive).impedance == pytest.approx(plain.impedance, rel=1e-3)


def test_the_inconsistency_of_a_wrong_sheath_is_its_error():
    (problem, state), drive = case_of(ORBIT), Drive("drive_v", 1e3)
    wrong = with_sheath(problem, state, settle(problem, state, Drive("drive_v", 1.2e3)), drive)
    error = abs(wrong.impedance / solve(problem, state, drive).impedance - 1)
    assert error > 5e-3
    assert wrong.in_sheath.inconsistency == pytest.approx(error, rel=0.1)


def test_the_charge_on_a_short_wire_is_the_current_over_omega_h():
    solved = solve(*case_of(ORBIT), Drive("drive_a", 0.1))
    expected = 0.1 / (2 * math.pi * 12_500 * 50)
    assert charge_c_per_m(solved.current, 12_500) == pytest.approx(expected, rel=5e-3)


def test_the_charge_converges_despite_the_bare_tips_under_a_thick_sheath():
    coarse, fine = (
        with_sheath(*case_of(BELT, tolerance), Sheath(40, 0.2), Drive("drive_a", 1)).current
        for tolerance in (1e-3, 3e-5)
    )
    assert fine.position_m.size > 1.5 * coarse.position_m.size
    assert charge_c_per_m(coarse, 1e4) == pytest.approx(charge_c_per_m(fine, 1e4), rel=2e-4)


@pytest.mark.parametrize(("row", "target_w"), [(ORBIT, 100), (BELT, 5)])
def test_the_required_impedance_is_true_at_its_own_sheath(row, target_w):
    case = case_of(row)
    direct = solve(*case, Drive("drive_w", target_w)).impedance
    for volts in (1e-3, 1e4):
        solved = solve(*case, Drive("drive_v", volts))
        impedance, _ = solved.in_sheath.required(target_w)
        assert impedance == pytest.approx(direct, rel=1e-3)
        assert impedance.real == pytest.approx(direct.real, rel=3e-3)


def test_of_several_sheaths_the_lowest_is_taken_and_flagged():
    case, charges = case_of(TUNED), np.geomspace(1e-11, 1e-7, 25)
    volts = drive_curve(*case, "drive_v", charges)
    top = np.flatnonzero(np.diff(volts) < 0)[0]
    within = math.sqrt(volts[top] * volts[top:].min())
    solved = solve(*case, Drive("drive_v", within))
    assert str(solved.sheath.sheath_doubt).startswith("sheath not unique: 3")
    assert solved.sheath.sheath_charge_c_per_m < charges[top]
    assert solved.error < 1e-3
    brink = settle(*case, Drive("drive_v", 0.995 * volts[top]))
    assert str(brink.sheath_doubt).startswith("sheath not unique")
    assert brink.sheath_charge_c_per_m < charges[top]
    beyond = settle(*case, Drive("drive_v", 1.2 * volts[top]))
    assert "not unique" not in str(beyond.sheath_doubt)
    assert beyond.sheath_charge_c_per_m > charges[top + volts[top:].argmin()]
    assert "not unique" not in str(settle(*case, solved.drives[1]).sheath_doubt)


def test_a_sheath_as_wide_as_the_arm_is_flagged():
    doubt = settle(*case_of(BELT), Drive("drive_v", 3e5)).sheath_doubt
    assert str(doubt).startswith("sheath as wide as the arm")


def test_a_search_that_runs_out_is_flagged(monkeypatch):
    monkeypatch.setattr(operating_point, "_MOST_SOLUTIONS", 0)
    doubt = settle(*case_of(TUNED), Drive("drive_v", 3e3)).sheath_doubt
    assert str(doubt).startswith("sheath not converged")


def test_the_layer_passes_on_its_own_doubt():
    doubt = settle(*case_of(ORBIT | {"frequency_hz": 5e6}), Drive("drive_a", 1e-6)).sheath_doubt
    assert str(doubt).startswith("sheath near the plasma frequency")


@pytest.mark.parametrize(("row", "volts"), [(ORBIT, 3e3), (BELT, 5e3), (TUNED, 3e3)])
def test_the_system_that_a_sheath_carries_equals_one_on_the_usual_kernel(row, volts):
    case, drive = case_of(row | {"magnetic_field_t": 4e-5}), Drive("drive_v", volts)
    solved = solve(*case, drive)
    usual = with_sheath(*case, solved.sheath, drive)
    assert solved.impedance == pytest.approx(usual.impedance, rel=3e-5)
    assert solved.current.plasma_power_w == pytest.approx(usual.current.plasma_power_w, rel=1e-4)
