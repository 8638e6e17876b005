"""A fast surrogate for the full solver: the transmission line, corrected by full solutions.

It gives the impedance, and the drive that is needed, as functions of the charge λ on the wire.
Both are single-valued in λ even where one drive has several sheaths, so the search runs over ln λ.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from vlfwf.physics.coefficients import Current, charges_c_per_m
from vlfwf.physics.drive import Drive
from vlfwf.physics.problem import Problem
from vlfwf.physics.sheath.line import LineConstants, TransmissionLine
from vlfwf.quantities import Values

# Corrections are extrapolated linearly over this many of their last spacing, and then held.
_EXTRAPOLATION = 3.0
# The most of the line's loss that a correction subtracts, and the least that any correction leaves.
_MOST_LOSS_SUBTRACTED, _LEAST_LOSS_KEPT = 0.2, 1e-3
# The errors allowed for the line: in M, in E under thick layers, and in ln λ. With the two below,
# they are generous judgements, which `python -m tests.benchmarks.sheath workloads` checks.
_INDUCTANCE_ERROR, _FRINGE_ERROR, _CHARGE_ERROR = 0.5, 0.3, 3e-4
# The further error in ln λ where charge gathers at the tips, which the line leaves out.
_TIP_CHARGE_ERROR = 0.2
# The least fraction of the error in the plasma's term that is taken to vary with the radius.
_PLASMA_DRIFT = 0.3
# R is allowed this many times the relative error of Z.
_RESISTANCE_SLACK = 7.0


def charge_c_per_m(current: Current, frequency_hz: float) -> float:
    """λ: the rms of the charge along the wire."""
    charges = charges_c_per_m(current, frequency_hz)
    return math.sqrt(charges @ charges / charges.size)


@dataclass(frozen=True)
class Trial:
    """The sheath that one charge grows, or arrays of them. `log_charge` is ln λ, with λ in C/m."""

    log_charge: Values
    radius_m: Values
    loss: Values

    def distance(self, other: "Trial") -> float:
        """The change of the complex elastance, ln b - i·loss."""
        return math.hypot(math.log(self.radius_m / other.radius_m), self.loss - other.loss)


class Prediction(NamedTuple):
    """R - iX, and the logarithm of the feed current that puts the trial's charge on the wire."""

    impedance_ohm: np.ndarray
    log_current: np.ndarray

    def excess(self, drive: Drive) -> np.ndarray:
        """ln of that current over the one that the drive gives. It is zero at the true sheath."""
        ohms = abs(self.impedance_ohm)
        if drive.key == "drive_w":
            # An extrapolated correction can leave no resistance.
            given_a = (2 * drive.value) ** 0.5 / (abs(self.impedance_ohm.real) + 1e-300) ** 0.5
        else:
            given_a = drive.value / (ohms if drive.key == "drive_v" else 1.0)
        allowed_a = np.minimum(drive.max_current_a, drive.max_voltage_v / ohms)
        return self.log_current - np.log(np.minimum(given_a, allowed_a))


class _Known(NamedTuple):
    """One full solution: ln λ and its corrections, the line's drift there, and its error in E."""

    row: tuple[complex, ...]
    drift: np.ndarray
    error: float


class Surrogate:
    """The line, made to pass through every full solution that it is given.

    Four corrections are found at each solution, and interpolated in ln λ: a term added to E, and
    factors on the loss, on Z and on λ. If the line has far too much loss, that is scaled down and
    not subtracted, so that it stays positive elsewhere.
    """

    def __init__(self, problem: Problem) -> None:
        self._line, self._frequency_hz = TransmissionLine(problem), problem.medium.frequency_hz
        self._solved: dict[Trial, _Known] = {}
        self._log_charges, self._corrections = np.zeros(1), np.zeros((4, 1), complex)

    def learn(self, trial: Trial, current: Current) -> float:
        """Take in the full solution with this trial's sheath, at any drive. Returns its λ."""
        line, constants = self._line, self._line.constants(trial.radius_m, trial.loss)
        impedance = current.gap_voltage_v / current.feed_current_a
        elastance = line.elastance_for(impedance, constants)
        added, log_loss = elastance - constants.elastance, 0.0
        if added.imag > -_MOST_LOSS_SUBTRACTED * constants.elastance.imag:
            least = _LEAST_LOSS_KEPT * constants.elastance.imag
            elastance, added = complex(elastance.real, min(elastance.imag, least)), added.real
            log_loss = math.log(elastance.imag / constants.elastance.imag) if least else 0.0
        matched = np.asarray(elastance), constants.inductance
        charge = charge_c_per_m(current, self._frequency_hz)
        row = (
            float(trial.log_charge),
            complex(added.real, added.imag / constants.coupling),
            log_loss,
            complex(np.log(impedance / line.impedance_ohm(*matched))),
            math.log(charge / abs(current.feed_current_a) / line.charge_per_ampere(*matched)),
        )
        drift = np.ones(3) if log_loss else line.drift(float(trial.radius_m), constants)
        self._solved[trial] = _Known(row, drift, current.relative_error * abs(elastance))
        table = np.array(sorted((k.row for k in self._solved.values()), key=lambda r: r[0].real))
        if len(table) > 1:
            beyond = table[[0, -1]] + _EXTRAPOLATION * (table[[0, -1]] - table[[1, -2]])
            table = np.vstack([beyond[0], table, beyond[1]])
        self._log_charges, self._corrections = table[:, 0].real.copy(), table[:, 1:].T.copy()
        return charge

    def predict(self, trial: Trial) -> Prediction:
        constants, elastance, log_impedance, log_charge = self._corrected(trial)
        inductance = constants.inductance
        return self._predict(elastance, inductance, log_impedance, trial.log_charge - log_charge)

    def plasma_share(self, trial: Trial) -> float:
        """The plasma's part of the line's elastance."""
        constants = self._line.constants(trial.radius_m, trial.loss)
        return float(abs(constants.plasma / constants.elastance))

    def distance_to_solved(self, trial: Trial) -> float:
        return min(map(trial.distance, self._solved), default=math.inf)

    def errors(self, trial: Trial, drive: Drive) -> tuple[float, float]:
        """The likely errors of the prediction: in Z, relative to itself, and in the excess.

        Each approximate part of the line is shifted by its error in turn. Once there is a full
        solution, only the part that drifts with the sheath counts, in proportion to the distance
        from that solution until the radius has changed e-fold.
        """
        constants, elastance, log_impedance, log_charge = self._corrected(trial)
        fraction, added = self._uncorrected_fraction(trial), elastance - constants.elastance
        drift, solver_error = np.ones(3), 0.0
        if self._solved:
            _, drift, solver_error = self._solved[min(self._solved, key=trial.distance)]
            drift = np.maximum(drift, self._line.drift(float(trial.radius_m), constants))
        fringe = _FRINGE_ERROR * constants.coupling * (constants.fringe > 0)
        plasma = self._line.plasma_error(float(trial.radius_m), complex(constants.plasma))
        plasma *= max(fraction, _PLASMA_DRIFT)
        in_elastance = abs(added.real) + plasma.real, abs(added.imag) + plasma.imag
        whole = np.array([*in_elastance, _INDUCTANCE_ERROR])
        real, imaginary, magnetic = np.minimum(whole, drift[0] * whole + drift[[1, 1, 2]])
        real, imaginary = real + fringe + solver_error, imaginary + fringe * trial.loss
        shifted = self._predict(
            elastance + fraction * np.array([0, real, -1j * imaginary, 0, 0]),
            constants.inductance + fraction * np.array([0, 0, 0, magnetic, 1j * magnetic]),
            log_impedance,
            trial.log_charge,
        )
        impedance, excess = shifted.impedance_ohm, shifted.excess(drive)
        changes = impedance - impedance[0]
        at_tips = min(1, constants.fringe + abs(complex(real, imaginary) / elastance))
        in_charge = np.abs(log_charge) + _CHARGE_ERROR + _TIP_CHARGE_ERROR * at_tips
        in_impedance = abs(changes).max() / abs(impedance[0]) + fraction * np.abs(log_impedance)
        in_resistance = abs(changes.real).max() / (abs(impedance[0].real) + 1e-300)
        return (
            float(max(in_impedance, in_resistance / _RESISTANCE_SLACK)),
            float(abs(excess - excess[0]).max() + fraction * in_charge),
        )

    def _uncorrected_fraction(self, trial: Trial) -> float:
        """The fraction of the line's error left by constant or linear interpolation."""
        nearest = sorted(self._solved, key=trial.distance)
        fraction = min(1.0, self.distance_to_solved(trial))
        if len(nearest) > 1:
            spacing = abs(float(nearest[1].log_charge - nearest[0].log_charge))
            if abs(float(trial.log_charge - nearest[0].log_charge)) < _EXTRAPOLATION * spacing:
                fraction *= min(1.0, trial.distance(nearest[1]))
        return fraction

    def _corrected(self, trial: Trial) -> tuple[LineConstants, np.ndarray, Values, Values]:
        """The line's constants, the corrected E, and the logarithms of the factors on Z and λ."""
        constants = self._line.constants(trial.radius_m, trial.loss)
        if not self._solved:
            return constants, constants.elastance, 0.0, 0.0
        added, log_loss, log_impedance, log_charge = (
            np.interp(trial.log_charge, self._log_charges, each) for each in self._corrections
        )
        loss = constants.elastance.imag * np.exp(log_loss.real)
        loss = np.minimum(loss + added.imag * constants.coupling, _LEAST_LOSS_KEPT * loss)
        elastance = constants.elastance.real + added.real + 1j * loss
        return constants, elastance, log_impedance, log_charge.real

    def _predict(
        self, elastance: np.ndarray, inductance: np.ndarray, log_factor: Values, log_charge: Values
    ) -> Prediction:
        return Prediction(
            self._line.impedance_ohm(elastance, inductance) * np.exp(log_factor),
            log_charge - np.log(self._line.charge_per_ampere(elastance, inductance)),
        )
