import math

import numpy as np
import pytest

from tests.cases import PAPER_HZ, PAPER_PLASMA, medium_of, plasma
from vlfwf.constants import LIGHT_SPEED_M_PER_S
from vlfwf.geospace.environment import species_of
from vlfwf.physics import dielectric
from vlfwf.study.plasma import describe_plasma
from vlfwf.tables import published

PAPER = medium_of(PAPER_PLASMA, PAPER_HZ)

# N, B0, ions, frequency, then S, D and P from cold_plasma_permittivity_SDP of PlasmaPy 2025.8.0.
PLASMAPY = [
    (1.4e12, 5e-5, {}, 12500, 5.86186309e01, 6.45155576e03, -7.22321817e05),
    (1.4e12, 5e-5, {"O+": 1.0}, 12500, 3.38501320e01, 6.45165086e03, -7.22346586e05),
    (1e11, 4e-5, {"O+": 0.7, "H+": 0.3}, 300, 2.49593296e03, 1.47793595e04, -8.95905436e07),
    (2e9, 3.9e-6, {"H+": 0.8, "He+": 0.2}, 1000, -6.03767777e01, 1.48126685e03, -1.61306428e05),
    (1e11, 4e-5, {"N+": 1.0}, 2e6, -1.93556245, -1.64342985, -1.01548858),
    (1e11, 4e-5, {"O+": 1.0}, 5e6, 6.60498251e-01, -7.60255178e-02, 6.77523399e-01),
]


@pytest.mark.parametrize(("density", "field", "ions", "frequency", "s", "d", "p"), PLASMAPY)
def test_tensor_meets_plasmapy(density, field, ions, frequency, s, d, p):
    medium = medium_of(plasma(density, field, 0, ions), frequency)
    assert (medium.eps1, -medium.eps2, medium.eps3) == pytest.approx((s, d, p), rel=1e-5)


def test_tensor_with_collisions_solves_the_equation_of_motion():
    """Each species obeys (ν - iω) v = (q/m)(E + v × B), solved here as a matrix."""
    ions = {
        "O+": 1.5,
        "dust": {"fraction": 0.25, "mass_u": 300, "charge": -2, "collision_rate_per_s": 40},
    }
    species = species_of(describe_plasma(plasma(1e10, 4e-5, 3e4, ions)))
    omega, expected = 2 * math.pi * 50, np.eye(3, dtype=complex)
    for kind in species:
        turning = kind.gyrofrequency_rad_s * np.array([[0, 1, 0], [-1, 0, 0], [0, 0, 0]])
        mobility = np.linalg.inv((kind.collision_rate_per_s - 1j * omega) * np.eye(3) + turning)
        expected += 1j * kind.plasma_frequency_rad_s**2 / omega * mobility
    medium = dielectric.dielectric_tensor(species, 50)
    assert species[2].gyrofrequency_rad_s > 0 > species[1].gyrofrequency_rad_s
    assert (medium.eps1, medium.eps2**2, medium.eps3) == pytest.approx(
        (expected[0, 0], -(expected[0, 1] ** 2), expected[2, 2]), rel=1e-10
    )


@pytest.mark.parametrize("index", range(7))
def test_wave_entries_of_table_2(index):
    theta_deg = published.ANGLES_DEG[index]
    k_o, k_e = dielectric.wavenumbers_per_m(PAPER, theta_deg)
    refractive_index = k_e.real * LIGHT_SPEED_M_PER_S / PAPER.omega_rad_s
    wavelength = dielectric.e_wavelength_m(PAPER, theta_deg)
    ours = [k_o.real, k_o.imag, k_e.real, k_e.imag, refractive_index, wavelength]
    assert ours == pytest.approx([row[index] for row in published.TABLE_2_WAVES.values()], rel=5e-3)


@pytest.mark.parametrize("theta_deg", [0, 20, 89.5, 90, 150])
def test_wavenumbers_make_maxwells_operator_singular(theta_deg):
    e1, e2, e3 = PAPER.squared_wavenumbers
    tensor = np.array([[e1, -1j * e2, 0], [1j * e2, e1, 0], [0, 0, e3]])
    unit = np.array([math.sin(math.radians(theta_deg)), 0, math.cos(math.radians(theta_deg))])
    for k in dielectric.wavenumbers_per_m(PAPER, theta_deg):
        values = np.linalg.svd(
            k * k * (np.eye(3) - np.outer(unit, unit)) - tensor, compute_uv=False
        )
        assert k.imag >= 0
        assert values[-1] < 1e-12 * values[0]


def test_critical_angle_is_where_the_e_wave_resonates():
    angles = np.linspace(89, 90, 1001)
    sizes = [max(map(abs, dielectric.wavenumbers_per_m(PAPER, angle))) for angle in angles]
    assert dielectric.critical_angle_deg(PAPER) == pytest.approx(angles[np.argmax(sizes)], abs=1e-3)
    assert math.isnan(dielectric.critical_angle_deg(medium_of(PAPER_PLASMA, 3e7)))


def test_marked_resonances_are_zeros_and_poles_of_the_tensor():
    state = plasma(1e11, 4e-5, 0, {"O+": 1})
    marks = dielectric.resonances_hz(species_of(describe_plasma(state)))
    elements = {"plasma": "eps3", "gyro": "eps2", "upper hybrid": "eps1", "lower hybrid": "eps1"}
    for name, element in elements.items():
        below, above = (getattr(medium_of(state, marks[name] * f), element) for f in (0.999, 1.001))
        assert below.real * above.real < 0, name
