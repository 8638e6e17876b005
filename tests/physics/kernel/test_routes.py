import pytest

from tests.cases import PAPER_HZ, PAPER_PLASMA, medium_of, plasma, system_impedance
from vlfwf.physics.kernel.hankel_grid import hankel_kernel
from vlfwf.physics.kernel.routes import build_kernel, kernel_reaches_m, line_kernel
from vlfwf.physics.kernel.table import Resolution
from vlfwf.physics.matrix.king import king_system

PAPER = medium_of(PAPER_PLASMA, PAPER_HZ)
CASES = [(PAPER, angle, 100) for angle in (0, 0.5, 1, 5, 15, 45, 60, 89, 90, 135, 180)] + [
    (medium_of(plasma(1e11, 4e-5, 100, "O+:0.7;H+:0.3"), 5000), 30, 100),
    (medium_of(plasma(1e11, 4e-5, 0, "O+:1"), 20_000), 70, 100),
    (medium_of(plasma(1e9, 5e-5, 1e6), 20_000), 10, 30),
    *((medium_of(plasma(1e11, 4e-5, 1e5), hz), 40, 2) for hz in (7e5, 2e6, 3e6, 5e6)),
]


def by_both_routes(medium, theta_deg, length_m):
    problem = medium, theta_deg, 0.01, length_m
    kernels = hankel_kernel(*problem, Resolution.for_tolerance(1e-3)), line_kernel(*problem, 1e-3)
    return [system_impedance(king_system(medium, k, theta_deg, length_m, 0.01)) for k in kernels]


@pytest.mark.parametrize("case", CASES)
def test_the_two_routes_agree_on_king(case):
    hankel, wavenumber = by_both_routes(*case)
    assert hankel == pytest.approx(wavenumber, rel=1e-4)


def test_king_takes_the_papers_route_unless_the_wire_is_long():
    reaches = kernel_reaches_m("king", PAPER, 5000)
    routes = [build_kernel("king", PAPER, 45, 0.01, reach, 1e-3).route for reach in reaches]
    assert routes == ["hankel", "wavenumber"]
    assert kernel_reaches_m("king", PAPER, 225) == [225]
