import math

import numpy as np
import pytest

import vlfwf
from tests.cases import PAPER_ANTENNA, PAPER_HZ, PAPER_PLASMA, VACUUM, impedance, plasma
from vlfwf.constants import LIGHT_SPEED_M_PER_S, MU0_H_PER_M

COPPER = vlfwf.Antenna(length_m=100, radius_m=1e-3, conductivity_s_per_m=5.8e7)
TETHER = vlfwf.Antenna(
    length_m=8000,
    radius_m=5e-4,
    coating_radius_m=1e-3,
    coating_permittivity=2.1,
    conductivity_s_per_m=3.5e7,
)


@pytest.mark.parametrize(
    ("state", "antenna", "frequency_hz"),
    [
        (PAPER_PLASMA, COPPER, PAPER_HZ),
        (PAPER_PLASMA, TETHER, PAPER_HZ),
        (plasma(1e11, 4e-5, 0, "O+:1"), TETHER, 3000),
        (VACUUM, COPPER, 1e7),
    ],
)
def test_wire_loss_and_plasma_power_add_up_to_the_input(state, antenna, frequency_hz):
    """The three come from three computations: Z_in, ∫|I|² R ds, and the plasma's own reaction."""
    result = vlfwf.solve(state, antenna, frequency_hz, 40, drive_v=30)
    assert min(result.wire_loss_w, result.plasma_power_w) > 1e-3 * result.input_power_w
    assert result.wire_loss_w + result.plasma_power_w == pytest.approx(
        result.input_power_w, rel=1e-5
    )


@pytest.mark.parametrize(("length_m", "frequency_hz"), [(100, 12_500), (0.1, 100)])
def test_a_short_dipole_in_vacuum_radiates_as_its_moment_says(length_m, frequency_hz):
    """Hertz's η0 (k I l)²/12π, even where that is 1e-20 of the reactive power."""
    antenna = vlfwf.Antenna(length_m=length_m, radius_m=length_m / 1e4, conductivity_s_per_m=1e7)
    result = vlfwf.solve(VACUUM, antenna, frequency_hz, 0)
    k = 2 * math.pi * frequency_hz / LIGHT_SPEED_M_PER_S
    expected = (
        MU0_H_PER_M * LIGHT_SPEED_M_PER_S * (k * result.current_moment_a_m) ** 2 / (12 * math.pi)
    )
    assert result.plasma_power_w == pytest.approx(expected, rel=1e-3, abs=0)


def test_a_triangular_current_has_half_the_length_and_the_drive_scales_it():
    result = vlfwf.solve(PAPER_PLASMA, PAPER_ANTENNA, PAPER_HZ, 45, "balmain", drive_v=5)
    assert result.effective_length_m == pytest.approx(50)
    assert result.feed_current_a == pytest.approx(5 / abs(impedance(result)))
    assert result.current_a[result.position_m == 0] == pytest.approx(
        5 / impedance(result).conjugate()
    )


@pytest.mark.parametrize("method", ["moments", "king"])
def test_the_current_runs_from_tip_to_tip_and_gives_the_moment(method):
    result = vlfwf.solve(PAPER_PLASMA, PAPER_ANTENNA, PAPER_HZ, 45, method)
    assert result.position_m[[0, -1]] == pytest.approx([-50, 50])
    assert result.current_a[[0, -1]] == pytest.approx([0, 0])
    moment = abs(np.trapezoid(result.current_a, result.position_m))
    assert result.current_moment_a_m == pytest.approx(moment, rel=1e-3)


@pytest.mark.parametrize("antenna", [COPPER, TETHER.model_copy(update={"length_m": 100})])
def test_the_tuning_part_and_the_required_drive_do_what_they_say(antenna):
    result = vlfwf.solve(PAPER_PLASMA, antenna, PAPER_HZ, 60, target_power_w=100)
    omega = 2 * math.pi * PAPER_HZ
    parts = np.array(
        [omega * result.tuning_inductance_h, -1 / (omega * result.tuning_capacitance_f)]
    )
    [tuner_ohm] = parts[~np.isnan(parts)]
    tuned = impedance(result) + 1j * tuner_ohm
    assert result.tuned_voltage_v / tuned == pytest.approx(result.required_current_a)

    driven = vlfwf.solve(PAPER_PLASMA, antenna, PAPER_HZ, 60, drive_v=result.required_voltage_v)
    assert (driven.input_power_w, driven.feed_current_a) == pytest.approx(
        (100, result.required_current_a)
    )
