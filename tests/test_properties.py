"""What must hold anywhere in the stated range. VLFWF_SEEDS=2000 makes a longer search."""

import math
import os

import numpy as np
import pytest

import vlfwf
from tests.cases import impedance, random_case

SEEDS = range(int(os.environ.get("VLFWF_SEEDS", 80)))
pytestmark = pytest.mark.filterwarnings("ignore::vlfwf.AccuracyWarning", "error::RuntimeWarning")


# Seed 294 is a stout wire whose resonance cone lands between the midpoints of a plain mesh.
@pytest.mark.parametrize("seed", sorted({*SEEDS, 294}))
def test_finite_passive_and_within_three_times_the_reported_error(seed):
    case = random_case(seed)
    result, finer = vlfwf.solve(*case), vlfwf.solve(*case, tolerance=3e-5)
    assert math.isfinite(abs(impedance(result)) + result.relative_error)
    assert np.isfinite(result.current_a).all()
    assert result.resistance_ohm >= 0
    assert (result.status == "ok") == (result.relative_error <= 1e-3)
    assert abs(impedance(result) / impedance(finer) - 1) <= 3 * result.relative_error


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_turning_the_wire_round_changes_nothing(seed):
    state, antenna, frequency_hz, theta_deg = random_case(seed)
    one, other = (
        vlfwf.solve(state, antenna, frequency_hz, t) for t in (theta_deg, 180 - theta_deg)
    )
    assert impedance(one) == pytest.approx(impedance(other), rel=1e-5)


@pytest.mark.parametrize("seed", SEEDS[::4])
def test_without_a_field_the_angle_does_not_matter(seed):
    """A field of 1e-16 T takes the general route, where the isotropy is not built in."""
    state, antenna, frequency_hz, theta_deg = random_case(seed)
    results = [
        vlfwf.solve(
            state.model_copy(update={"magnetic_field_t": field_t}), antenna, frequency_hz, angle
        )
        for field_t, angle in ((0, 0), (0, theta_deg), (1e-16, theta_deg))
    ]
    assert impedance(results[1]) == impedance(results[0])
    allowed = results[0].relative_error + results[2].relative_error
    assert impedance(results[2]) == pytest.approx(impedance(results[0]), rel=allowed)


@pytest.mark.parametrize("seed", SEEDS[1::2])
def test_no_collisions_is_the_limit_of_few(seed):
    state, antenna, frequency_hz, theta_deg = random_case(seed)
    none, few = (
        vlfwf.solve(
            state.model_copy(update={"collision_rate_per_s": nu}), antenna, frequency_hz, theta_deg
        )
        for nu in (0, 1e-8 * frequency_hz)
    )
    assert impedance(few) == pytest.approx(
        impedance(none), rel=none.relative_error + few.relative_error
    )
