import math

import pytest

from vlfwf.constants import MU0_H_PER_M
from vlfwf.physics.wire import Wire, internal_impedance_ohm_per_m

COPPER = Wire.from_options(100, 1e-3, conductivity_s_per_m=5.8e7)
DC_OHM_PER_M = 1 / (math.pi * 1e-6 * 5.8e7)


def test_low_frequency_gives_dc_resistance_and_internal_inductance():
    """The textbook μ0/8π. An inductance is a negative imaginary part under exp(-iωt)."""
    z = internal_impedance_ohm_per_m(COPPER, 100)
    assert (z.real, -z.imag / 100) == pytest.approx(
        (DC_OHM_PER_M, MU0_H_PER_M / (8 * math.pi)), rel=1e-4
    )


def test_high_frequency_gives_the_skin_effect():
    """The textbook series R/R_dc = a/2δ + 1/4, and X/R_dc = a/2δ."""
    omega = 2 * math.pi * 3e7
    half_ratio = 1e-3 / math.sqrt(2 / (omega * MU0_H_PER_M * 5.8e7)) / 2
    z = internal_impedance_ohm_per_m(COPPER, omega) / DC_OHM_PER_M
    assert z == pytest.approx(half_ratio + 0.25 - 1j * half_ratio, rel=1e-4)
