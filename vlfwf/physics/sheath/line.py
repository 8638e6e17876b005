"""The wire in its sheath as an open-ended transmission line: a fast, approximate model.

Its impedance per unit length is i (E q² - M k0²)/(2π ω ε0), where the elastance E and the
inductance M are pure numbers. It only steers the search for the sheath (see `surrogate`).
"""

import math
from dataclasses import dataclass

import numpy as np

from vlfwf.constants import EPSILON0_F_PER_M, MU0_H_PER_M
from vlfwf.physics.anisotropy import equivalent_medium
from vlfwf.physics.layers import vacuum_wavenumber_per_m
from vlfwf.physics.problem import Problem
from vlfwf.physics.proportions import THICK_FROM, THIN_UP_TO, thick_share
from vlfwf.physics.wire import internal_impedance_ohm_per_m
from vlfwf.quantities import Values

# Attenuation along an arm is capped here, where the reflection is negligible, to avoid overflow.
_MOST_NEPERS = 30.0
_MOST_NEWTON_STEPS = 12
_DIFFERENCE = 1e-6
# The relative error allowed for Balmain's term on a thin, short wire, whose current it assumes.
_BALMAIN_ERROR = 0.15
# The least fraction of the line's error that is taken to change with the sheath.
_LEAST_DRIFT = 0.01


@dataclass(frozen=True)
class LineConstants:
    """E and M. `plasma` is the plasma's part of E. Under thick layers, `fringe` is what the field
    beyond the tips takes from E and M, and `coupling` is the mean of T² (see `physics.layers`)."""

    elastance: np.ndarray
    inductance: np.ndarray
    plasma: np.ndarray
    fringe: np.ndarray
    coupling: np.ndarray


class TransmissionLine:
    """One wire in one medium, for any sheath. Sheaths may be given as arrays."""

    def __init__(self, problem: Problem) -> None:
        medium, wire = problem.medium, problem.wire
        self._wire, self._omega = wire, medium.omega_rad_s
        self._k0 = vacuum_wavenumber_per_m(medium.frequency_hz)
        # The charge falls linearly to zero in the gap, so its energy is that of a shorter arm.
        self._arm_m = wire.length_m / 2 - wire.gap_m / 3
        # The outer radius of the equivalent coaxial line: h/e on a short wire, from the
        # ln(h/a) - 1 of its capacitance, and 1/k0 on a long one.
        self._reach_m = self._arm_m / (math.e + self._k0 * self._arm_m)
        # The magnetic field reaches no farther than the plasma's skin depth.
        self._skin_m = 1 / (1 / self._reach_m + max(medium.principal_wavenumbers_per_m))
        self._permittivity, self._widening = equivalent_medium(medium, problem.theta_deg)
        self._wave_radians = max(medium.principal_wavenumbers_per_m[:2]) * self._arm_m
        self._coating = math.log(wire.coating_radius_m / wire.radius_m)
        metal = internal_impedance_ohm_per_m(wire, self._omega)
        self._metal = 2j * math.pi * metal / (self._omega * MU0_H_PER_M)

    def constants(self, radius_m: Values, loss: Values) -> LineConstants:
        """Coaxial layers, in series with Balmain's term for the plasma outside them."""
        wire = self._wire
        step = np.log(radius_m / (THIN_UP_TO * wire.length_m)) / math.log(THICK_FROM / THIN_UP_TO)
        thick = thick_share(np.minimum(np.maximum(step, 0), 1))
        u = radius_m / self._arm_m
        fringe, coupling = thick_layer_means(u)
        fringe, coupling = thick * fringe, 1 - thick + thick * coupling
        layers, width = np.log(radius_m / wire.coating_radius_m) - fringe, radius_m / self._reach_m
        # Balmain's logarithm, with 1 added so that it tends to zero for a wide tube.
        plasma = np.log(1 + 1 / (width * self._widening)) / self._permittivity
        # It is kept passive. It and the coupling both hold the factor 1/u, so one is taken out.
        plasma = (plasma.real - 1j * abs(plasma.imag)) * coupling * (1 + thick * u)
        return LineConstants(
            layers + self._coating / wire.coating_permittivity - 1j * loss * coupling + plasma,
            layers + self._coating + np.log1p(self._skin_m / radius_m) + self._metal,
            plasma,
            fringe,
            coupling,
        )

    def plasma_error(self, radius_m: float, plasma: complex) -> complex:
        """The likely errors in the real and imaginary parts of the plasma's part of E.

        Balmain's formula needs a tube that is thin and short in the medium, and omits radiation.
        """
        widened = abs(radius_m * self._widening / self._reach_m)
        squared_radians = (self._k0 * self._arm_m) ** 2 * abs(self._permittivity)
        share = min(1.0, _BALMAIN_ERROR + widened / 2 + squared_radians)
        radiated = abs(plasma) * min(1.0, self._wave_radians) ** 3
        return complex(share * abs(plasma.real), share * max(abs(plasma.imag), radiated))

    def drift(self, radius_m: float, constants: LineConstants) -> np.ndarray:
        """How the line's error changes with the sheath: as a fraction of itself, in E, and in M.

        Near a thin tube the fields fall as 1/r, so the line has their change with ln b exactly. Its
        error is then constant but for two effects. The current's departure from a triangle scales
        it. The tube's width, against the skin depth or the arm, adds to E and M.
        """
        width = radius_m * (1 / self._skin_m + abs(self._widening) / self._reach_m)
        phase = self.radians(constants.elastance, constants.inductance)
        shape = _LEAST_DRIFT + abs(phase) ** 2 + abs(constants.plasma / constants.elastance)
        return np.array([1 if constants.fringe else shape, width / abs(self._permittivity), width])

    def radians(self, elastance: np.ndarray, inductance: np.ndarray) -> np.ndarray:
        """The complex phase along one arm."""
        return self._k0 * self._arm_m * np.sqrt(inductance / elastance)

    def impedance_ohm(self, elastance: np.ndarray, inductance: np.ndarray) -> np.ndarray:
        """R - iX."""
        phase = self.radians(elastance, inductance)
        scale = 1j / (math.pi * self._omega * EPSILON0_F_PER_M * self._arm_m)
        return scale * elastance * phase / np.tan(phase)

    def charge_per_ampere(self, elastance: np.ndarray, inductance: np.ndarray) -> np.ndarray:
        """λ, the rms charge per length of the line's standing wave, over the feed current."""
        phase = self.radians(elastance, inductance)
        turn, nepers = abs(phase.real) + 1e-100, abs(phase.imag) + 1e-100
        echo = np.minimum(nepers, _MOST_NEPERS)
        mean_square = (np.sinh(2 * echo) / nepers + np.sin(2 * turn) / turn) / 4
        at_feed = np.sinh(echo) ** 2 + np.sin(turn) ** 2
        arms_m2 = self._arm_m * self._wire.length_m / 2
        return abs(phase) * np.sqrt(mean_square / (at_feed * arms_m2)) / self._omega

    def elastance_for(self, impedance_ohm: complex, constants: LineConstants) -> complex:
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


def thick_layer_means(u: Values) -> tuple[Values, Values]:
    """`fringe` and `coupling` of a thin wire in a thick layer whose radius is u arms.

    They are the means of K0(y)/I0(y) + ln(y/2) + γ and of 1/I0²(y), at y = xu, over the charge
    spectrum (8/π) sin⁴(x/2)/x² of a triangular current. Both depart from the thin form as 1.16 u,
    and tend to ln(e u) and 1/(3.2 u³). These fits follow them within 10% and 20% at every u.
    """
    return np.log1p(3.6 * u + (math.e * u) ** 3) / 3, 1 / (1 + 1.3 * u + 4 * u**3)
