"""The wire's response against the charge λ on it: the line, corrected by full solutions.

Every quantity is single-valued in λ, even where one drive has several sheaths. So the search
runs over `level`, which is ln λ with λ in C/m.
"""

import math
from dataclasses import dataclass

import numpy as np

from vlfwf.physics.coefficients import Current
from vlfwf.physics.drive import Drive
from vlfwf.physics.layers import vacuum_wavenumber_per_m
from vlfwf.physics.problem import Problem
from vlfwf.physics.sheath.line import Constants, Line, Values

_LEAST_CELLS, _CELLS_PER_RADIAN = 256, 64
# Corrections run on in a straight line for this many of their last spacing, and then stay level.
_RUN_ON = 3.0
# No solution takes away more of the line's loss than leaves this part.
_LEAST_LOSS_KEPT = 1e-3
# How far the line may be out: in M, in E under thick layers, and in the logarithm of λ.
_INDUCTANCE_DOUBT, _FRINGE_DOUBT, _CHARGE_DOUBT = 0.5, 0.3, 3e-4
_GATHERING = 0.2
# Beside a full solution, this part of the doubt in the plasma's term is left to drift.
_PLASMA_DRIFT = 0.3


def charge_c_per_m(current: Current, frequency_hz: float) -> float:
    """λ: the rms along the wire of |dI/ds|/ω.

    The charge is first averaged over short cells. At a tip its square has no finite integral, so
    the plain rms would grow with every refinement of the mesh.
    """
    ends, values = current.position_m[::2], current.current_a
    radians = vacuum_wavenumber_per_m(frequency_hz) * ends[-1]
    cuts = np.linspace(0, ends[-1], 1 + max(_LEAST_CELLS, math.ceil(_CELLS_PER_RADIAN * radians)))
    interval = np.searchsorted(ends[1:-1], cuts)
    t = (cuts - ends[interval]) / np.diff(ends)[interval]
    left, middle, right = (values[2 * interval + each] for each in range(3))
    at_cuts = (1 - 2 * t) * (left * (1 - t) - right * t) + 4 * t * (1 - t) * middle
    rms_rise = math.sqrt(np.mean(np.abs(np.diff(at_cuts)) ** 2))
    return rms_rise / (cuts[1] * 2 * math.pi * frequency_hz)


@dataclass(frozen=True)
class Point:
    """The sheath that one level of charge grows, or arrays of them."""

    level: Values
    radius_m: Values
    loss: Values

    def distance(self, other: "Point") -> float:
        """The change of the complex elastance, ln b - i·loss."""
        return math.hypot(math.log(self.radius_m / other.radius_m), self.loss - other.loss)


@dataclass(frozen=True)
class Response:
    """R - iX, and the logarithm of the feed current that makes the charge."""

    impedance_ohm: np.ndarray
    log_current: np.ndarray

    def excess(self, drive: Drive) -> np.ndarray:
        """The logarithm of the amplitude that this charge needs over that which the drive gives."""
        if drive.key == "drive_w":
            # A correction carried far from its solution can leave no resistance.
            resistance = abs(self.impedance_ohm.real) + 1e-300
            return self.log_current + (np.log(resistance / 2) - math.log(drive.value)) / 2
        ohms = abs(self.impedance_ohm) if drive.key == "drive_v" else 1.0
        return self.log_current + np.log(ohms) - math.log(drive.value)


@dataclass(frozen=True)
class Uncertainty:
    """About how far the guide may be out: in Z and in R, each relative to itself, and in excess."""

    impedance: float
    resistance: float
    excess: float


class Guide:
    """The line, made to pass through every full solution that it is given.

    At each, the line lacks a step in E, a factor on its loss, and factors on Z and on λ. A loss
    that the line has too much of is scaled and not stepped, so that it stays a loss elsewhere.
    """

    def __init__(self, problem: Problem) -> None:
        self._line, self._frequency_hz = Line(problem), problem.medium.frequency_hz
        self._known: dict[float, tuple[Point, tuple[complex, ...]]] = {}
        self._levels, self._corrections = np.zeros(1), np.zeros((4, 1), complex)

    def learn(self, point: Point, current: Current) -> None:
        """Take in the full solution with this point's sheath, at any drive."""
        line, constants = self._line, self._line.constants(point.radius_m, point.loss)
        impedance = current.gap_voltage_v / current.feed_current_a
        elastance = line.elastance_for(impedance, constants)
        step, log_loss = elastance - constants.elastance, 0.0
        if elastance.imag > constants.elastance.imag:
            least = _LEAST_LOSS_KEPT * constants.elastance.imag
            elastance = complex(elastance.real, min(elastance.imag, least))
            step, log_loss = (
                step.real,
                math.log(elastance.imag / constants.elastance.imag) if least else 0.0,
            )
        matched = np.asarray(elastance), constants.inductance
        per_ampere = charge_c_per_m(current, self._frequency_hz) / abs(current.feed_current_a)
        self._known[float(point.level)] = (
            point,
            (
                complex(step.real, step.imag / constants.coupling),
                log_loss,
                complex(np.log(impedance / line.impedance_ohm(*matched))),
                math.log(per_ampere / line.charge_per_ampere(*matched)),
            ),
        )
        table = np.array([(level, *self._known[level][1]) for level in sorted(self._known)])
        if len(table) > 1:
            beyond = table[[0, -1]] + _RUN_ON * (table[[0, -1]] - table[[1, -2]])
            table = np.vstack([beyond[0], table, beyond[1]])
        self._levels, self._corrections = table[:, 0].real.copy(), table[:, 1:].T.copy()

    def respond(self, point: Point) -> Response:
        constants, elastance, log_impedance, log_charge = self._corrected(point)
        return self._response(
            elastance, constants.inductance, log_impedance, point.level - log_charge
        )

    def distance_to_known(self, point: Point) -> float:
        return min((point.distance(known) for known, _ in self._known.values()), default=math.inf)

    def uncertainty(self, point: Point, drive: Drive) -> Uncertainty:
        """From the doubt in each part that the line only guesses.

        Beside a full solution, it may drift by that much over an e-fold of the radius.
        """
        constants, elastance, log_impedance, log_charge = self._corrected(point)
        reach, step = self._reach(point), elastance - constants.elastance
        fringe = _FRINGE_DOUBT * constants.coupling * (constants.fringe > 0)
        plasma = self._line.plasma_doubt(float(point.radius_m), complex(constants.plasma))
        plasma *= max(reach, _PLASMA_DRIFT)
        real = abs(step.real) + plasma.real + fringe
        imaginary = abs(step.imag) + plasma.imag + fringe * point.loss
        shifted = self._response(
            elastance + reach * np.array([0, real, -1j * imaginary, 0, 0]),
            constants.inductance + reach * _INDUCTANCE_DOUBT * np.array([0, 0, 0, 1, 1j]),
            log_impedance,
            point.level,
        )
        impedance, excess = shifted.impedance_ohm, shifted.excess(drive)
        changes = impedance - impedance[0]
        # The line has none of the charge that thick layers and the plasma gather toward the tips.
        gathering = min(1, constants.fringe + abs(plasma / elastance))
        charge = np.abs(log_charge) + _CHARGE_DOUBT + _GATHERING * gathering
        return Uncertainty(
            float(abs(changes).max() / abs(impedance[0]) + reach * np.abs(log_impedance)),
            float(abs(changes.real).max() / (abs(impedance[0].real) + 1e-300)),
            float(abs(excess - excess[0]).max() + reach * charge),
        )

    def _reach(self, point: Point) -> float:
        """The part of the line's own error that the full solutions leave here."""
        known = sorted((each for each, _ in self._known.values()), key=point.distance)
        reach = min(1.0, point.distance(known[0])) if known else 1.0
        if len(known) > 1:
            spacing = abs(float(known[1].level - known[0].level))
            if abs(float(point.level - known[0].level)) < _RUN_ON * spacing:
                reach *= min(1.0, point.distance(known[1]))
        return reach

    def _corrected(self, point: Point) -> tuple[Constants, np.ndarray, Values, Values]:
        """The line's constants, the corrected E, and the logarithms of the factors on Z and λ."""
        constants = self._line.constants(point.radius_m, point.loss)
        if not self._known:
            return constants, constants.elastance, 0.0, 0.0
        step, log_loss, log_impedance, log_charge = (
            np.interp(point.level, self._levels, each) for each in self._corrections
        )
        loss = constants.elastance.imag * np.exp(log_loss.real)
        loss += np.minimum(step.imag, 0) * constants.coupling
        elastance = constants.elastance.real + step.real + 1j * loss
        return constants, elastance, log_impedance, log_charge.real

    def _response(
        self, elastance: np.ndarray, inductance: np.ndarray, log_factor: Values, level: Values
    ) -> Response:
        return Response(
            self._line.impedance_ohm(elastance, inductance) * np.exp(log_factor),
            level - np.log(self._line.charge_per_ampere(elastance, inductance)),
        )
