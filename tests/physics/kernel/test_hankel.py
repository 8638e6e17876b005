import numpy as np
import pytest
from numpy.polynomial import legendre

from tests.cases import DATA, PAPER_HZ, PAPER_PLASMA, medium_of, read_rows
from vlfwf.physics.kernel import hankel_grid
from vlfwf.physics.kernel.hankel import HankelProblem, by_filter, by_quadrature
from vlfwf.physics.kernel.table import Resolution
from vlfwf.physics.panels import Piecewise
from vlfwf.physics.problem import Tube

PAPER = medium_of(PAPER_PLASMA, PAPER_HZ)
REFERENCE = read_rows(DATA / "kernel.csv")


def reference_at(theta_deg):
    rows = [row for row in REFERENCE if float(row["theta_deg"]) == theta_deg]
    s = np.array([float(row["separation_m"]) for row in rows])
    return s, np.array(
        [complex(float(row["kernel_real"]), float(row["kernel_imag"])) for row in rows]
    )


@pytest.mark.parametrize("theta_deg", sorted({float(row["theta_deg"]) for row in REFERENCE}))
def test_quadrature_meets_the_reference_kernel(theta_deg):
    s, expected = reference_at(theta_deg)
    kernel = by_quadrature(HankelProblem.of(PAPER, theta_deg, 0.01), s, order=12)[2]
    assert kernel == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("theta_deg", [15, 45])
def test_filter_meets_the_reference_kernel_away_from_the_field_line(theta_deg):
    s, expected = reference_at(theta_deg)
    assert by_filter(HankelProblem.of(PAPER, theta_deg, 0.01), s)[2] == pytest.approx(
        expected, rel=1e-6
    )


@pytest.mark.parametrize(("theta_deg", "filter_is_used"), [(0, False), (45, True)])
def test_quadrature_takes_over_just_where_the_filter_fails(theta_deg, filter_is_used):
    problem, s = HankelProblem.of(PAPER, theta_deg, 0.01), np.array([[8.0, 10.0, 12.0]])
    allowed = 1e-7 * np.abs(by_quadrature(problem, s[:, 1], 12))
    middle = hankel_grid.checked_transform(problem, s, 12, allowed)[2, 0, 1]
    separations, expected = reference_at(theta_deg)
    assert middle == pytest.approx(expected[separations == 10][0], rel=1e-6)
    assert (middle == by_filter(problem, s[:, 1])[2, 0]) == filter_is_used


@pytest.mark.parametrize("theta_deg", [0, 1, 15, 45, 89])
def test_the_grid_holds_the_reference_kernel(theta_deg):
    """G = A - Φ''. Differentiating twice costs digits, hence the wider bound."""
    grid = hankel_grid.kernel_grid(
        Tube(PAPER, theta_deg, 0.01), 100, Resolution.for_tolerance(1e-5)
    )
    curvature = (
        legendre.legder(grid.coefficients[:1], 2, axis=2) * (2 / np.diff(grid.edges))[:, None] ** 2
    )
    s, expected = reference_at(theta_deg)
    assert grid(s)[1] - Piecewise(grid.edges, curvature)(s)[0] == pytest.approx(expected, rel=1e-3)
