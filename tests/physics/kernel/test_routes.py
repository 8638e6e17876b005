import pytest

from tests.cases import (
    PAPER_HZ,
    PAPER_PLASMA,
    kernel_of,
    medium_of,
    plasma,
    problem_of,
    system_impedance,
)
from vlfwf.physics.kernel.hankel_grid import hankel_kernel
from vlfwf.physics.kernel.routes import line_by_wavenumbers, route_changes_at_m
from vlfwf.physics.kernel.table import Resolution
from vlfwf.physics.matrix.king import king_system
from vlfwf.physics.methods import KING

PAPER = medium_of(PAPER_PLASMA, PAPER_HZ)
CASES = [(PAPER, angle, 100) for angle in (0, 0.5, 1, 5, 15, 45, 60, 89, 90, 135, 180)] + [
    (medium_of(plasma(1e11, 4e-5, 100, "O+:0.7;H+:0.3"), 5000), 30, 100),
    (medium_of(plasma(1e11, 4e-5, 0, "O+:1"), 20_000), 70, 100),
    (medium_of(plasma(1e9, 5e-5, 1e6), 20_000), 10, 30),
    *((medium_of(plasma(1e11, 4e-5, 1e5), hz), 40, 2) for hz in (7e5, 2e6, 3e6, 5e6)),
]


def by_both_routes(medium, theta_deg, length_m):
    problem = problem_of("king", medium, theta_deg, length_m)
    request = problem.tube, length_m, Resolution.for_tolerance(1e-3)
    kernels = hankel_kernel(*request), line_by_wavenumbers(*request)
    return [system_impedance(king_system(problem, kernel)) for kernel in kernels]


@pytest.mark.parametrize("case", CASES)
def test_the_two_routes_agree_on_king(case):
    hankel, wavenumber = by_both_routes(*case)
    assert hankel == pytest.approx(wavenumber, rel=1e-4)


def test_king_takes_the_papers_route_unless_the_wire_is_long():
    change_m = route_changes_at_m(KING, PAPER)
    routes = [kernel_of(problem_of("king", PAPER, 45, m)).route for m in (change_m, 5000)]
    assert routes == ["hankel", "wavenumber"]
    assert change_m > 225
