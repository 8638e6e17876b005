"""The path through the complex plane, against the plain integral along the real axis."""

import math

import numpy as np
import pytest
from scipy import special

from tests.cases import medium_of, plasma
from vlfwf.physics.kernel.hankel import HankelProblem
from vlfwf.physics.panels import gauss_rule, graded_edges, split_edges
from vlfwf.physics.radiation.fields.green import Potentials, Setting
from vlfwf.physics.radiation.fields.transforms import Transforms


def plain_v_z(setting, rho, z):
    """∂V/∂z for z > 0, from the kernel's poles, as far as the losses leave anything."""
    problem = HankelProblem(setting.e1, setting.e2, setting.e3, 0, 1, 0)
    branch_points = problem.branch_points()
    top = 3 * np.abs(branch_points).max() + 36 / (problem.slopes.imag.min() * z)
    edges = graded_edges(branch_points, 0, top)
    edges = split_edges(edges, np.diff(edges) * (rho + 2 * np.abs(problem.slopes).max() * z) / 10)
    lam, weights = (part.ravel() for part in gauss_rule(edges[:-1], edges[1:], 12))
    poles = problem.poles(lam**2 + 0j)
    waves = (
        (poles**2 + lam**2 - setting.e3) * np.exp(1j * poles * z) / (poles**2 - poles[::-1] ** 2)
    )
    return -(weights * lam * special.j0(lam * rho)) @ waves.sum(axis=0) / (4 * math.pi * setting.e3)


@pytest.mark.parametrize(
    ("state", "frequency_hz", "z_m"),
    [
        (plasma(1e12, 5e-5, 2e4), 12_500, 3),
        (plasma(1e12, 5e-5, 5e3), 12_500, 20_000),
        (plasma(1e11, 4e-5, 1e4), 5e5, 3000),
        (plasma(1e11, 4e-5, 1e5), 2.95e6, 400),
        (plasma(1e11, 4e-5, 1e5), 1e7, 100),
    ],
)
def test_the_path_does_not_matter(state, frequency_hz, z_m):
    setting = Setting.of(medium_of(state, frequency_hz), 0)
    # On the axis, inside the cone, on it and just outside.
    rho = z_m / abs(setting.stretch) ** 0.5 * np.array([0, 0.5, 0.995, 1, 1.01])
    found = Potentials(*Transforms(setting)(rho, np.full(rho.size, z_m))[0]).v_z
    np.testing.assert_allclose(found, [plain_v_z(setting, r, z_m) for r in rho], rtol=1e-5)
