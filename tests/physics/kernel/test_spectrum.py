import numpy as np
import pytest
from scipy import special

from tests.cases import medium_of, plasma
from vlfwf.physics.dielectric import Medium, critical_angle_deg, direction, with_least_loss
from vlfwf.physics.kernel.dispersion import cone_slopes, in_plane_roots
from vlfwf.physics.kernel.spectrum import line_spectrum, tube_spectrum
from vlfwf.physics.kernel.table import Resolution
from vlfwf.physics.panels import gauss_rule
from vlfwf.physics.problem import Tube

RESOLUTION = Resolution.for_tolerance(1e-3)


def wave_operator(medium, k):
    """k² - k kᵀ - k0² ε, straight from Maxwell's equations."""
    e1, e2, e3 = medium.squared_wavenumbers
    tensor = np.array([[e1, -1j * e2, 0], [1j * e2, e1, 0], [0, 0, e3]])
    return (k * k).sum(-1)[..., None, None] * np.eye(3) - k[..., :, None] * k[..., None, :] - tensor


def frame(theta_deg):
    sin, cos = direction(theta_deg)
    return np.array([sin, 0, cos]), np.array([cos, 0, -sin]), np.array([0, 1, 0])


@pytest.mark.parametrize("theta_deg", [0, 35, 90, 145])
def test_tube_spectrum_meets_a_plain_double_integral(theta_deg):
    """Strong collisions make the integrand smooth enough for brute force."""
    medium, radius_m, q = medium_of(plasma(1e11, 4e-5, 5e6), 1e6), 0.5, 0.04
    along, across, out = frame(theta_deg)
    edges = np.concatenate([[0], np.geomspace(2e-3, 2, 30), np.arange(4, 600, 2)])
    k, weights = (each.ravel() for each in gauss_rule(edges[:-1], edges[1:], 6))
    azimuth = (np.arange(24)[:, None] + 0.5) * np.pi / 24
    vectors = q * along + k[:, None, None] * (np.cos(azimuth) * across + np.sin(azimuth) * out)
    response = (np.linalg.inv(wave_operator(medium, vectors)) @ along @ along).mean(axis=1)
    terms = 2 * np.pi * response * k * weights
    # Past the last node the response falls as 1/k², and J0² averages 1/πka.
    remainder = 2 * response[-1] * k[-1] ** 2 / (radius_m * edges[-1])
    expected = terms @ special.j0(k * radius_m) ** 2 + remainder

    scalar, vector = tube_spectrum(Tube(medium, theta_deg, radius_m), RESOLUTION, np.array([q]))[
        :2, 0
    ]
    assert -(q * q * scalar + vector) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("spectrum", [tube_spectrum, line_spectrum])
@pytest.mark.parametrize("theta_deg", [1, 35, 89])
def test_supplementary_angles_have_one_spectrum(spectrum, theta_deg):
    """`build_kernel` folds the angle, so only a test below it can see this symmetry fail."""
    medium, q = medium_of(plasma(1.4e12, 5e-5, 1e3), 12500), np.geomspace(1e-3, 1, 20)
    acute, obtuse = (
        spectrum(Tube(medium, angle, 0.01), RESOLUTION, q)[:2]
        for angle in (theta_deg, 180 - theta_deg)
    )
    assert acute == pytest.approx(obtuse, rel=1e-5)


def test_a_vanishing_field_meets_the_isotropic_closed_form():
    q = np.geomspace(1e-3, 100, 30)
    weak, none = (
        tube_spectrum(Tube(medium_of(plasma(1e11, field_t, 0), 5e6), 40, 0.01), RESOLUTION, q)[:2]
        for field_t in (1e-11, 0)
    )
    assert weak == pytest.approx(none, rel=1e-5)


@pytest.mark.parametrize("theta_deg", [0, 0.53, 45, 90])
def test_in_plane_roots_lie_on_the_dispersion_surface(theta_deg):
    medium = with_least_loss(medium_of(plasma(1.4e12, 5e-5, 0), 12500))
    along, across, _ = frame(theta_deg)
    q = np.geomspace(1e-4, 1, 20)
    roots = in_plane_roots(medium, theta_deg, q)
    operator = wave_operator(medium, q[:, None, None] * along + roots[..., None] * across)
    values = np.linalg.svd(operator, compute_uv=False)
    assert (values[..., -1] < 1e-9 * values[..., 0]).all()


def test_roots_are_found_on_the_cone_where_one_runs_off_to_infinity():
    medium = with_least_loss(medium_of(plasma(1.4e12, 5e-5, 0), 12500))
    theta_deg, q = round(90 - critical_angle_deg(medium), 11), np.geomspace(1e3, 1e4, 500)
    slopes = in_plane_roots(medium, theta_deg, q) / q[:, None]
    for expected in [*cone_slopes(medium, theta_deg), 1j, -1j]:
        assert np.abs(slopes / expected - 1).min(axis=1).max() < 0.05


def test_a_huge_root_does_not_drown_the_others():
    """On the cone, near a grazing wave: two of the small roots nearly meet."""
    medium = with_least_loss(Medium(9872.57, 1347 + 0j, -88337.6 + 0j, -3791744 + 0j))
    theta_deg, q = round(90 - critical_angle_deg(medium), 11), np.linspace(0.02395, 0.02396, 50)
    along, across, _ = frame(theta_deg)
    roots = in_plane_roots(medium, theta_deg, q)
    small = np.take_along_axis(roots, np.abs(roots).argsort()[:, :3], axis=1)
    operator = wave_operator(medium, q[:, None, None] * along + small[..., None] * across)
    values = np.linalg.svd(operator, compute_uv=False)
    assert (values[..., -1] < 1e-9 * values[..., 0]).all()
