"""The wire in its sheath as an open transmission line: a cheap guide to the full solution.

Its impedance per unit length is i (E q² - M k0²)/(2π ω ε0), with the elastance E and the
inductance M as pure numbers. No result comes from it alone: full solutions correct it.
"""

import math
from dataclasses import dataclass

import numpy as np

from vlfwf.constants import EPSILON0_F_PER_M, MU0_H_PER_M
from vlfwf.physics.layers import vacuum_wavenumber_per_m
from vlfwf.physics.limits import anisotropy
from vlfwf.physics.problem import Problem
from vlfwf.physics.proportions import THICK_FROM, THIN_UP_TO, thick_share
from vlfwf.physics.wire import internal_impedance_ohm_per_m

Values = np.ndarray | float

# An echo that is damped by more nepers than this is nothing, and would overflow.
_MOST_NEPERS = 30.0
_MOST_NEWTON_STEPS = 12
_DIFFERENCE = 1e-6
# On a thin, short wire, Balmain's formula is mostly within this part of the full solution.
_LEAST_DOUBT = 0.15


@dataclass(frozen=True)
class Constants:
    """E and M. `plasma` is the plasma's part of E, `fringe` what the ends of thick layers
    take from both, and `coupling` the mean of T² over the current's spectrum."""

    elastance: np.ndarray
    inductance: np.ndarray
    plasma: np.ndarray
    fringe: np.ndarray
    coupling: np.ndarray


class Line:
    """One wire in one medium, for any sheath. Sheaths may be given as arrays."""

    def __init__(self, problem: Problem) -> None:
        medium, wire = problem.medium, problem.wire
        self._wire, self._omega = wire, medium.omega_rad_s
        self._k0 = vacuum_wavenumber_per_m(medium.frequency_hz)
        # The charge falls to zero across the gap.
        self._arm_m = wire.length_m / 2 - wire.gap_m / 3
        # Where the field of a line of charge ends: Balmain's h/e, or a radian of the wave.
        self._reach_m = self._arm_m / (math.e + self._k0 * self._arm_m)
        self._skin_m = 1 / (1 / self._reach_m + max(medium.principal_wavenumbers_per_m))
        r, w = anisotropy(medium, problem.theta_deg)
        self._per_permittivity, self._widening = r / (medium.eps1 * w), (r + w) / (2 * w * w)
        self._wave_radians = max(medium.principal_wavenumbers_per_m[:2]) * self._arm_m
        self._coating = math.log(wire.coating_radius_m / wire.radius_m)
        metal = internal_impedance_ohm_per_m(wire, self._omega)
        self._metal = 2j * math.pi * metal / (self._omega * MU0_H_PER_M)

    def constants(self, radius_m: Values, loss: Values) -> Constants:
        """Balmain's formula for the plasma, bent to stay finite at any radius."""
        wire = self._wire
        step = np.log(radius_m / (THIN_UP_TO * wire.length_m)) / math.log(THICK_FROM / THIN_UP_TO)
        thick = thick_share(np.minimum(np.maximum(step, 0), 1))
        # Two fits, within 20%, to the thick form's integrals over a triangular current.
        u = radius_m / self._arm_m
        fringe = thick * np.log1p(3.6 * u + (math.e * u) ** 3) / 3
        coupling = 1 - thick + thick / (1 + 1.3 * u + 4 * u**3)

        layers, width = np.log(radius_m / wire.coating_radius_m) - fringe, radius_m / self._reach_m
        plasma = self._per_permittivity * np.log(1 + 1 / (width * self._widening))
        plasma = (plasma.real - 1j * abs(plasma.imag)) * coupling * (1 + thick * u)
        return Constants(
            layers + self._coating / wire.coating_permittivity - 1j * loss * coupling + plasma,
            layers + self._coating + np.log1p(self._skin_m / radius_m) + self._metal,
            plasma,
            fringe,
            coupling,
        )

    def plasma_doubt(self, radius_m: float, plasma: complex) -> complex:
        """How far the plasma's part of E may be out, in its real and in its imaginary part.

        Balmain's formula needs a tube that is thin and short in the medium. It has no radiation.
        """
        widened = abs(radius_m * self._widening / self._reach_m)
        squared_radians = (self._k0 * self._arm_m) ** 2 / abs(self._per_permittivity)
        share = min(1.0, _LEAST_DOUBT + widened / 2 + squared_radians)
        radiated = abs(plasma) * min(1.0, self._wave_radians) ** 3
        return complex(share * abs(plasma.real), share * max(abs(plasma.imag), radiated))

    def radians(self, elastance: np.ndarray, inductance: np.ndarray) -> np.ndarray:
        """The complex phase along one arm."""
        return self._k0 * self._arm_m * np.sqrt(inductance / elastance)

    def impedance_ohm(self, elastance: np.ndarray, inductance: np.ndarray) -> np.ndarray:
        """R - iX."""
        phase = self.radians(elastance, inductance)
        scale = 1j / (math.pi * self._omega * EPSILON0_F_PER_M * self._arm_m)
        return scale * elastance * phase / np.tan(phase)

    def charge_per_ampere(self, elastance: np.ndarray, inductance: np.ndarray) -> np.ndarray:
        """λ over the feed current."""
        phase = self.radians(elastance, inductance)
        turn, nepers = abs(phase.real) + 1e-100, abs(phase.imag) + 1e-100
        echo = np.minimum(nepers, _MOST_NEPERS)
        mean_square = (np.sinh(2 * echo) / nepers + np.sin(2 * turn) / turn) / 4
        at_feed = np.sinh(echo) ** 2 + np.sin(turn) ** 2
        arms_m2 = self._arm_m * self._wire.length_m / 2
        return abs(phase) * np.sqrt(mean_square / (at_feed * arms_m2)) / self._omega

    def elastance_for(self, impedance_ohm: complex, constants: Constants) -> complex:
        """The nearby E that gives this impedance, or comes closest, by a damped Newton's method."""
        elastance, inductance = constants.elastance, constants.inductance
        best, least = elastance, math.inf
        for _ in range(_MOST_NEWTON_STEPS):
            here = self.impedance_ohm(elastance, inductance)
            miss = abs(here / impedance_ohm - 1)
            if miss >= least:
                elastance = (elastance + best) / 2
                continue
            best, least = elastance, miss
            if miss < _DIFFERENCE:
                break
            nudge = _DIFFERENCE * abs(elastance)
            slope = (self.impedance_ohm(elastance + nudge, inductance) - here) / nudge
            elastance = elastance + (impedance_ohm - here) / slope
        return complex(best)
