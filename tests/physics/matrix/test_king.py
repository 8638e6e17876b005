import gmpy2
import numpy as np
import pytest

import vlfwf
from tests.cases import (
    PAPER_ANTENNA,
    PAPER_HZ,
    PAPER_PLASMA,
    impedance,
    kernel_of,
    medium_of,
    problem_of,
)
from vlfwf.physics.coefficients import solve_current
from vlfwf.physics.dielectric import wavenumbers_per_m
from vlfwf.physics.drive import Drive
from vlfwf.physics.matrix.king import king_system

PAPER = medium_of(PAPER_PLASMA, PAPER_HZ)


def test_the_six_coefficients_rebuild_the_current_by_eq_34():
    """At 89° they cancel little enough for doubles to hold them."""
    problem = problem_of("king", PAPER, 89)
    current = solve_current(king_system(problem, kernel_of(problem)), Drive("drive_v", 1.0))
    rebuilt = []
    with gmpy2.context(precision=200):
        for r in map(gmpy2.mpfr, current.position_m):
            terms = []
            for k in wavenumbers_per_m(PAPER, 89):
                beta, decay = gmpy2.mpfr(k.real), gmpy2.exp(-k.imag * r)
                terms += [decay * gmpy2.sin(beta * (50 - r))]
                terms += [decay * (gmpy2.cos(b * r) - gmpy2.cos(b * 50)) for b in (beta, beta / 2)]
            rebuilt.append(complex(sum(map(gmpy2.mul, current.paper_terms_a.tolist(), terms))))
    assert rebuilt == pytest.approx(current.current_a, abs=1e-7 * abs(current.feed_current_a))


@pytest.mark.parametrize("theta_deg", [0, 30, 89])
def test_supplementary_angles_agree(theta_deg):
    one, other = (
        impedance(vlfwf.solve(PAPER_PLASMA, PAPER_ANTENNA, PAPER_HZ, angle, "king"))
        for angle in (theta_deg, 180 - theta_deg)
    )
    assert one == pytest.approx(other, rel=1e-6)


def test_a_very_short_wire_survives_the_near_dependence_of_its_terms():
    """Impedance scales as 1/size in the quasi-static limit."""
    small, smaller = (
        vlfwf.solve(PAPER_PLASMA, vlfwf.Antenna(length_m=m, radius_m=m / 1e3), PAPER_HZ, 45, "king")
        for m in (0.1, 0.01)
    )
    assert impedance(smaller) == pytest.approx(10 * impedance(small), rel=1e-3)
    assert np.abs(small.current_a).max() == pytest.approx(small.feed_current_a)
