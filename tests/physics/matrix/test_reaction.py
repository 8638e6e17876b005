import numpy as np
import pytest

from tests.cases import (
    PAPER_HZ,
    PAPER_PLASMA,
    VACUUM,
    kernel_of,
    medium_of,
    plasma,
    problem_of,
    system_impedance,
)
from vlfwf.physics.kernel.table import ohms_per_kernel_unit
from vlfwf.physics.matrix.balmain import balmain_system
from vlfwf.physics.matrix.reaction import integrate_kernel, slope_jumps

MEDIA = [
    medium_of(PAPER_PLASMA, PAPER_HZ),
    medium_of(plasma(1e11, 4e-5, 100, "O+:0.7;H+:0.3"), 5000),
    medium_of(plasma(1e11, 4e-5, 1e5), 2e6),
    medium_of(plasma(1e11, 4e-5, 0), 3e6),
    medium_of(VACUUM, 1e5),
]
SHORT_CASES = [(medium, theta_deg) for medium in MEDIA for theta_deg in (0, 1, 15, 45, 90)]


def single_arc_impedance(medium, theta_deg, length_m, radius_m, kappa=0.0):
    """R + jX of a current that is one arc on each arm: a triangle, for κ = 0."""
    kernel = kernel_of(problem_of("moments", medium, theta_deg, length_m, radius_m))
    reaction = integrate_kernel(kernel.up_to(length_m), (0, 0), kappa)
    nodes = np.array([0, length_m / 2])
    jumps = slope_jumps(nodes, kappa, np.array([1.0, 0.0]))
    return (ohms_per_kernel_unit(medium) * (jumps @ reaction.between(nodes) @ jumps)).conjugate()


def triangle_and_balmain(medium, theta_deg):
    ours = single_arc_impedance(medium, theta_deg, 0.5, 2e-7)
    return ours, system_impedance(
        balmain_system(problem_of("balmain", medium, theta_deg, 0.5, 2e-7))
    )


@pytest.mark.parametrize("case", SHORT_CASES)
def test_a_short_triangular_current_meets_balmain(case):
    ours, expected = triangle_and_balmain(*case)
    assert ours == pytest.approx(expected, rel=1e-3)


def test_a_sinusoidal_half_wave_meets_the_induced_emf_result():
    """The textbook 73.08 + j42.51 Ω, which is η0/4π times Cin(2π) + j Si(2π)."""
    medium = medium_of(VACUUM, 1e6)
    k = medium.principal_wavenumbers_per_m[0]
    assert single_arc_impedance(medium, 0, np.pi / k, 1e-4, k) == pytest.approx(
        73.079 + 42.515j, rel=1e-4
    )
