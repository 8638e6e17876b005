"""`balmain`: the quasi-static closed form for a triangular current.

K. Balmain, IEEE Trans. Antennas Propag. 12(5), 1964, reference 9 of the paper.
"""

import cmath
import math

import numpy as np

from vlfwf.constants import EPSILON0_F_PER_M
from vlfwf.physics.dielectric import Medium, with_least_loss
from vlfwf.physics.limits import anisotropy, widening_doubt
from vlfwf.physics.matrix.system import System

_ROUNDING = 1e-14


def balmain_system(medium: Medium, theta_deg: float, length_m: float, radius_m: float) -> System:
    """The formula, as a 1×1 system. It is doubted where its own assumptions fail."""
    r, w = anisotropy(medium, theta_deg)
    h = length_m / 2
    logarithm = math.log(2 * h / radius_m) - cmath.log(r + w) + 2 * cmath.log(w)
    eps1 = medium.eps1 if medium.is_isotropic else with_least_loss(medium).eps1
    scale = math.pi * medium.omega_rad_s * EPSILON0_F_PER_M * eps1 * h * w
    impedance = np.array([[1j * r * (logarithm - 1) / scale]])

    # ω √(LC) h, from the formula's own capacitance per unit length.
    radians = math.sqrt(abs(medium.squared_wavenumbers[0] * w / r)) * h
    doubt = widening_doubt("balmain", medium, theta_deg, length_m, radius_m)
    if radians > math.pi / 2:
        doubt = (
            f"wire not short: balmain is quasi-static, but each arm is {radians:.3g} radians long"
        )
    position = np.linspace(0, h, 101)
    triangle = 1 - position[None, :] / h
    return System(
        impedance,
        impedance.real,
        np.ones(1),
        position,
        triangle,
        np.empty((0, 0)),
        _ROUNDING,
        0.0,
        doubt,
    )
