"""The antenna as the physics sees it, and what its metal and coating add per unit length."""

import cmath
import math
from dataclasses import dataclass

from vlfwf.constants import EPSILON0_F_PER_M, MU0_H_PER_M


@dataclass(frozen=True)
class Wire:
    """A centre-fed straight wire. A bare one has `outer_radius_m` equal to `radius_m`."""

    length_m: float
    radius_m: float
    outer_radius_m: float
    gap_m: float
    coating_permittivity: float
    conductivity_s_per_m: float

    @classmethod
    def from_options(
        cls,
        length_m: float,
        radius_m: float,
        gap_m: float | None = None,
        coating_radius_m: float | None = None,
        coating_permittivity: float | None = None,
        conductivity_s_per_m: float | None = None,
    ) -> "Wire":
        """Fill in the defaults: a gap of 1%, no coating and a perfect conductor."""
        return cls(
            length_m,
            radius_m,
            coating_radius_m or radius_m,
            gap_m or length_m / 100,
            coating_permittivity or 1.0,
            conductivity_s_per_m or math.inf,
        )


def internal_impedance_ohm_per_m(wire: Wire, omega_rad_s: float) -> complex:
    """That of a solid, round, non-magnetic conductor, with the skin effect."""
    sigma, radius = wire.conductivity_s_per_m, wire.radius_m
    if math.isinf(sigma):
        return 0j
    # Imported here, since it would add a quarter of a second to jobs that never need it.
    from scipy import special

    k = cmath.sqrt(1j * omega_rad_s * MU0_H_PER_M * sigma)
    # J0/J1 tends to -i; scipy gives up on arguments far beyond this.
    ratio = (
        -1j if abs(k * radius) > 1e8 else special.jve(0, k * radius) / special.jve(1, k * radius)
    )
    return complex(k * ratio / (2 * math.pi * radius * sigma))


def series_load(wire: Wire, omega_rad_s: float) -> tuple[complex, complex]:
    """(z2, z0): the wire and its coating add z2 q² + z0 ohms per metre to a current cos(qs)."""
    layer = 1j * math.log(wire.outer_radius_m / wire.radius_m) / (2 * math.pi)
    return (
        layer / (omega_rad_s * EPSILON0_F_PER_M * wire.coating_permittivity),
        internal_impedance_ohm_per_m(wire, omega_rad_s) - layer * omega_rad_s * MU0_H_PER_M,
    )
