"""The fields of a point of the wire, from the potentials U, V and W, and their closed forms."""

import cmath
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from vlfwf.physics.dielectric import Medium, direction, with_least_loss
from vlfwf.physics.kernel.arithmetic import principal_sqrt

# A cone is given at least this width in radians, so that double precision can integrate across it.
_LEAST_BLUR = 1e-7
# Less anisotropy than this, relative to the tensor, is none.
_ISOTROPIC = 1e-10


class Potentials(NamedTuple):
    """U, V and W at (ρ, z). `_r` is ∂/∂ρ over ρ, `_z` is ∂/∂z and `_flat` is ∂²/∂x² + ∂²/∂y².

    U itself and ∂U/∂z are not singular, and the closed forms leave them out.
    """

    u_r: np.ndarray
    u_rz: np.ndarray
    v_r: np.ndarray
    w_r: np.ndarray
    u_flat: np.ndarray
    u_zz: np.ndarray
    v_z: np.ndarray
    w_z: np.ndarray
    w: np.ndarray
    u: np.ndarray | None = None
    u_z: np.ndarray | None = None


@dataclass(frozen=True)
class Setting:
    """A medium, with e_j = k0² ε_j, and the direction of the wire in it.

    ε2 has Stix's sign here. With the paper's, eq. 1 is the tensor for a field along -z.
    """

    e1: complex
    e2: complex
    e3: complex
    sin: float
    cos: float

    @classmethod
    def of(cls, medium: Medium, theta_deg: float) -> "Setting":
        e1, e2, e3 = medium.squared_wavenumbers
        if abs(e2) + abs(e1 - e3) <= _ISOTROPIC * abs(e3):
            return cls(e3, 0j, e3, *direction(theta_deg))
        e1, e2, e3 = with_least_loss(medium).squared_wavenumbers
        e1 = complex(e1.real, max(e1.imag, abs(e2.imag) + _LEAST_BLUR * abs(e1)))
        e3 = complex(e3.real, max(e3.imag, _LEAST_BLUR * abs(e3)))
        return cls(e1, -e2, e3, *direction(theta_deg))

    @property
    def is_isotropic(self) -> bool:
        return self.e2 == 0 and self.e1 == self.e3

    @property
    def stretch(self) -> complex:
        """The quasi-static distance is √(stretch ρ² + z²). It vanishes on the resonance cone."""
        return self.e3 / self.e1

    @property
    def stretch_along_wire(self) -> complex:
        return self.stretch * self.sin**2 + self.cos**2


def static_potentials(setting: Setting, rho_squared: np.ndarray, z: np.ndarray) -> Potentials:
    """The limit close to the source or its cone, where B is k² (e1 λ² + e3 k_z²)."""
    z_squared = z * z
    plain = np.sqrt(rho_squared + z_squared)
    stretched = principal_sqrt(setting.stretch * rho_squared + z_squared)
    unit, over_stretched = 1 / (4 * math.pi * setting.e1), 1 / stretched
    v, w = unit * over_stretched, 1 / (4 * math.pi * plain)
    u_r = -unit / (plain + stretched)
    mixed = u_r * over_stretched / plain
    v_slope, w_slope = -v * over_stretched * over_stretched, -w / (plain * plain)
    u_zz = mixed * rho_squared
    return Potentials(
        u_r=u_r,
        u_rz=-z * mixed,
        v_r=setting.stretch * v_slope,
        w_r=w_slope,
        u_flat=-v - u_zz,
        u_zz=u_zz,
        v_z=z * v_slope,
        w_z=z * w_slope,
        w=w,
    )


def isotropic_potentials(setting: Setting, rho_squared: np.ndarray, z: np.ndarray) -> Potentials:
    """The spherical wave. U is not needed, since e' and a vanish."""
    distance = np.sqrt(rho_squared + z * z)
    root = cmath.sqrt(setting.e3)
    phase = 1j * complex(root.real, abs(root.imag)) * distance
    w = np.exp(phase) / (4 * math.pi * distance)
    slope, nothing = w * (phase - 1) / distance**2, np.zeros(z.shape)
    v_slope = slope / setting.e3
    return Potentials(nothing, nothing, v_slope, slope, nothing, nothing, z * v_slope, z * slope, w)


def point_fields(
    setting: Setting, at: Potentials, x: np.ndarray, y: np.ndarray, z: np.ndarray
) -> np.ndarray:
    """The field of unit I and of unit I' at (x, y, z) from them, indexed [which, component]."""
    sin, cos = setting.sin, setting.cos
    gyro, delta = 1j * setting.e2, setting.e1 - setting.e3
    fields = np.empty((2, 6, *z.shape), complex)
    current, slope = fields

    # e' t has no x component.
    tilt_y, tilt_z = gyro * sin, -delta * cos
    u_xz, u_yz = x * at.u_rz, y * at.u_rz
    quadrupole = (at.u_flat - 2 * at.u_r) * (y / (x * x + y * y + 1e-300))
    current[0] = sin * at.w + tilt_y * x * quadrupole + tilt_z * u_xz
    current[1] = tilt_y * (at.u_r + y * quadrupole) + tilt_z * u_yz
    current[2] = cos * at.w + tilt_y * u_yz + tilt_z * at.u_zz
    current[3] = cos * y * at.w_r
    current[4] = sin * at.w_z - cos * x * at.w_r
    current[5] = -sin * y * at.w_r
    slope[0], slope[1], slope[2] = x * at.v_r, y * at.v_r, at.v_z
    slope[3] = -delta * u_yz - gyro * u_xz
    slope[4] = delta * u_xz - gyro * u_yz
    slope[5] = gyro * at.u_flat
    if at.u is None or at.u_z is None:
        return fields

    # Nor has a t.
    a_y, a_z = -gyro * setting.e3 * sin, (setting.e1 * delta - setting.e2**2) * cos
    u_x, u_y = x * at.u_r, y * at.u_r
    current[1] -= a_y * at.u
    current[2] -= a_z * at.u
    current[3] += a_y * at.u_z - a_z * u_y
    current[4] += a_z * u_x
    current[5] -= a_y * u_x
    slope[0] -= gyro * u_y
    slope[1] += gyro * u_x
    slope[2] -= delta * at.u_z
    return fields


def static_fields(setting: Setting, x: np.ndarray, y: np.ndarray, z: np.ndarray) -> np.ndarray:
    """The part of `point_fields` that is singular at the source, and most so on its cone."""
    return point_fields(setting, static_potentials(setting, x * x + y * y, z), x, y, z)
