"""The plane waves of the medium without its losses: index, polarisation, and which ones count.

The letters S, D, P, R and L are Stix's: S = ε1, D = -ε2, P = ε3, R = S + D and L = S - D.
ψ is the angle from B0 to the wave normal.
"""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from vlfwf.constants import LIGHT_SPEED_M_PER_S, MU0_H_PER_M
from vlfwf.physics.dielectric import Medium

# The sense of each mode: 1 turns about B0 with the electrons, and -1 against them.
SENSES = (1.0, -1.0)
# At this Im n² / Re n², a wave keeps a twentieth of its power after one wavelength.
MOST_LOSS_TANGENT = 0.5
# Just above the plasma frequency, where ε3 is below this share of |ε1|, the lossless pattern
# overstates the power by up to the phase of ε3 over π. This tangent keeps that under 1%.
_NEAR_PLASMA_FREQUENCY = 0.1
_MOST_TANGENT_THERE = 0.03
# A wave that lies on the electromagnetic limit, as all do in an isotropic medium, is inside it.
_ROUNDING = 1e-12
# This near the cone, in relative terms, the usual form of the field along k is nearly 0/0.
_NEAR_CONE = 1e-6


@dataclass(frozen=True)
class Lossless:
    """The real part of the tensor, and the vacuum wavenumber."""

    s: float
    d: float
    p: float
    k0_per_m: float

    @classmethod
    def of(cls, medium: Medium) -> "Lossless":
        # Collisions allow a real part of exactly zero, which is taken as a limit.
        s, p = medium.eps1.real or _ROUNDING, medium.eps3.real or _ROUNDING
        return cls(s, -medium.eps2.real, p, medium.omega_rad_s / LIGHT_SPEED_M_PER_S)

    @property
    def rl(self) -> float:
        return (self.s + self.d) * (self.s - self.d)

    @property
    def linear(self) -> float:
        """PS - RL, which favours linear polarisation as PD favours circular."""
        return self.s * (self.p - self.s) + self.d**2

    @property
    def limit(self) -> float:
        """The largest n² that counts as electromagnetic: the largest |eigenvalue|."""
        return max(abs(self.s) + abs(self.d), abs(self.p))

    @property
    def handedness(self) -> float:
        """The sign before F in the index of the mode that turns with the electrons."""
        return -1.0 if self.p * self.d < 0 else 1.0

    @property
    def intensity_ohm_per_m2(self) -> float:
        """Z0 k0² / (32 π²): power per steradian over n |t·E|² |Î|²."""
        return MU0_H_PER_M * LIGHT_SPEED_M_PER_S * self.k0_per_m**2 / (32 * math.pi**2)

    @property
    def cone_rad(self) -> complex:
        """The ψ of infinite index. It is real where there is a resonance cone."""
        return _angle(-self.p, self.s)

    @property
    def coupling_rad(self) -> list[complex]:
        """The complex ψ where the modes meet (F = 0). Polarisations turn quickly near them."""
        linear, circular = abs(self.linear), abs(self.p * self.d)
        if not (linear and circular):
            return []
        large = circular + cmath.sqrt(circular**2 - linear**2)
        return [_angle(-2 * circular * large, linear**2), _angle(-2 * circular, large)]

    def angle_of_index(self, squared: float) -> complex:
        """The one ψ up to 90° at which either mode has this n². It is complex if neither has."""
        return _angle(
            -self.p * (squared - (self.s + self.d)) * (squared - (self.s - self.d)),
            (self.s * squared - self.rl) * (squared - self.p),
        )

    def is_electromagnetic(self, squared: np.ndarray | float) -> np.ndarray | bool:
        return (squared > 0) & (squared <= self.limit * (1 + _ROUNDING))

    def electromagnetic_span_rad(self, sense: float) -> tuple[float, float]:
        """The ψ, up to 90°, between which a mode is electromagnetic. They are equal if it never is.

        Each mode's n² moves one way from 0° to 90°, through infinity perhaps, but never zero.
        """
        is_ordinary = sense * self.handedness * (self.linear or 1.0) > 0
        along = self.is_electromagnetic(self.s + sense * self.d)
        across = self.is_electromagnetic(self.p if is_ordinary else self.rl / self.s)
        edge = self.angle_of_index(self.limit).real
        return 0.0 if along else edge, math.pi / 2 if across else edge


def _angle(above: complex, below: complex) -> complex:
    """The ψ with tan²ψ = above / below, and a real part from 0 to π/2."""
    if abs(above) > abs(below):
        return math.pi / 2 - _angle(below, above)
    tangent = cmath.sqrt(above / below) if above else 0j
    # tan²ψ = -1 is infinitely far away.
    return cmath.atan(tangent * (1 - _ROUNDING) if tangent.real == 0 else tangent)


def collision_fault(medium: Medium) -> str:
    """Why collisions leave a pattern no meaning here, if they do.

    The tensor and ε3 must be mostly real. So must the largest n² among the electromagnetic waves
    along and across the field, which stands for the waves that carry the power.
    """
    lossless = Lossless.of(medium)
    right, left = medium.eps1 - medium.eps2, medium.eps1 + medium.eps2
    tangent = max(abs(right.imag), abs(left.imag)) / lossless.limit
    across = right * left / (medium.eps1 or _ROUNDING)
    principal = [(value.real, value.imag) for value in (right, left, medium.eps3)]
    principal.append((lossless.rl / lossless.s, across.imag))
    if counted := [wave for wave in principal if lossless.is_electromagnetic(wave[0])]:
        real, imaginary = max(counted)
        tangent = max(tangent, abs(imaginary) / real)
    is_near = 0 < lossless.p < _NEAR_PLASMA_FREQUENCY * abs(lossless.s)
    for found, most in (
        (tangent, MOST_LOSS_TANGENT),
        (abs(medium.eps3.imag / lossless.p), _MOST_TANGENT_THERE if is_near else MOST_LOSS_TANGENT),
    ):
        if found > most:
            return (
                f"collisions too strong for a pattern: the loss tangent is {found:.3g}, and here "
                f"may be at most {most}"
            )
    return ""


@dataclass(frozen=True)
class Waves:
    """Plane waves with normals in the x-z plane. The index is zero where they do not propagate.

    The field across the wave normal has unit size: `polar` toward larger ψ, and i·`azimuthal`
    along y. `longitudinal` is the field along the wave normal.
    """

    sin: np.ndarray
    cos: np.ndarray
    index: np.ndarray
    polar: np.ndarray
    azimuthal: np.ndarray
    longitudinal: np.ndarray

    def coupling(self, wire: tuple[float, float], cos_azimuth: np.ndarray) -> np.ndarray:
        """|t·E|², which equals |t·adj(M)·t| / F, for a wire with this sin θ and cos θ."""
        outward = wire[0] * (self.polar * self.cos + self.longitudinal * self.sin)
        upward = wire[1] * (self.longitudinal * self.cos - self.polar * self.sin)
        sideways = (wire[0] * self.azimuthal) ** 2
        return (outward * cos_azimuth + upward) ** 2 + sideways * (1 - cos_azimuth**2)

    def along(self, wire: tuple[float, float], cos_azimuth: np.ndarray) -> np.ndarray:
        """The cosine of the angle from the wire to the wave normal."""
        return wire[0] * self.sin * cos_azimuth + wire[1] * self.cos


def refractive_index(
    medium: Lossless, sense: np.ndarray | float, sin: np.ndarray, cos: np.ndarray
) -> np.ndarray:
    """n from A n⁴ - B n² + PRL = 0, or zero where the mode does not propagate."""
    sin2, cos2 = sin * sin, cos * cos
    a = medium.s * sin2 + medium.p * cos2
    b = medium.rl * sin2 + medium.p * medium.s * (1 + cos2)
    f = np.hypot(medium.linear * sin2, 2 * medium.p * medium.d * cos) * (sense * medium.handedness)
    large = b + np.copysign(f, b)
    with np.errstate(divide="ignore", invalid="ignore"):
        squared = np.where(b * f >= 0, large / (2 * a), 2 * medium.p * medium.rl / large)
    return np.sqrt(np.where((squared > 0) & (squared < np.inf), squared, 0))


def plane_waves(
    medium: Lossless, sense: np.ndarray | float, sin: np.ndarray, cos: np.ndarray
) -> Waves:
    """The waves of each sense and ψ.

    With the field along k eliminated, the wave equation is a real symmetric 2 × 2 problem. Its
    eigenvectors come from one angle, which stays exact however weak the anisotropy.
    """
    index = refractive_index(medium, sense, sin, cos)
    # An isotropic medium is the limit of a weak field, whose waves are circular.
    circular = abs(2 * medium.p * medium.d) or float(not medium.linear)
    linear = medium.linear * medium.handedness * sin * sin
    turn = np.arctan2(sense * circular * np.where(cos == 0, 1e-100, cos), sense * linear) / 2
    polar, azimuthal = np.cos(turn), np.sin(turn)

    parallel = medium.p * cos * cos
    a = medium.s * sin * sin + parallel
    near_cone = np.abs(a) < _NEAR_CONE * np.abs(parallel)
    longitudinal = sin * ((medium.p - medium.s) * cos * polar - medium.d * azimuthal)
    if near_cone.any():
        from_z_row = polar * sin * (medium.p - index**2)
        longitudinal = np.where(near_cone, from_z_row, longitudinal)
        a = np.where(near_cone, medium.p * cos, a)
    return Waves(sin, cos, index, polar, azimuthal, longitudinal / a)
