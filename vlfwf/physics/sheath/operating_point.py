"""The sheath that is consistent with the drive.

The sheath follows from the charge on the wire, and the charge from the sheath and the drive. That
equation is solved on a fast surrogate, which a few full solutions correct (see docs/layers.md).
"""

import math
from dataclasses import replace

import numpy as np

from vlfwf.doubts import Doubt
from vlfwf.errors import ModelError
from vlfwf.physics.coefficients import Current, solve_current
from vlfwf.physics.drive import Drive
from vlfwf.physics.limits import widest_sheath_m
from vlfwf.physics.matrix.own_kernel import coarse_system, own_system
from vlfwf.physics.matrix.system import SolvedSheath, System
from vlfwf.physics.problem import Problem
from vlfwf.physics.ratings import voltage_doubt
from vlfwf.physics.sheath import roots
from vlfwf.physics.sheath.model import SheathPlasma, grow
from vlfwf.physics.sheath.reach import out_of_reach, too_wide_undriven
from vlfwf.physics.sheath.surrogate import Surrogate, Trial
from vlfwf.physics.wire import Sheath

# The search's error may take this fraction of the tolerance, and the root finder's this of that.
_GOAL, _ROOT_SHARE = 0.4, 0.2
# A solution on a coarse kernel is final if that adds at most this fraction of the tolerance.
_KERNEL_SHARE = 0.03
# Until then it may correct the surrogate, if its error is within this many of the search's goals.
_COARSE_SLACK = 1.5
# A root whose generous error estimate is within this many goals will probably be the answer. If the
# plasma makes more than the second fraction of Z, it is solved on the usual kernel at once.
_LIKELY, _COARSE_PLASMA_SHARE = 20.0, 0.1
_MOST_SOLUTIONS = 16
# A turning point whose excess is within the first figure of zero may or may not cross it. A full
# solution decides, unless there is one already within the second figure, in elastance.
_NEAR_MISS, _NEAR_ENOUGH = 0.3, 0.05
# If the excess stays this far below zero, the wire takes under a seventh of the power.
_FAR_SHORT = 1.0
# The search stays within this fraction of the widest sheath that the solver takes.
_CLEARANCE = 0.98


def settle(problem: Problem, plasma: SheathPlasma, drive: Drive) -> SolvedSheath:
    """The sheath that the drive grows, once it is lowered to its limits.

    Of several, it is the one reached by raising the drive from zero. Raises ModelError if the drive
    is out of reach.
    """
    search = _Search(problem, plasma, drive, Surrogate(problem), for_impedance=False)
    root, doubt = search.run()
    trial, feedback = root.trial, 1 / (abs(root.slope) + 1e-300)
    layer, charge, system = root.layer, math.exp(trial.log_charge), search.final_system(trial)
    return SolvedSheath(layer.radius_m, layer.loss, charge, feedback, doubt, system=system)


class InSheath:
    """A wire that is solved in its sheath, and what the surrogate adds to that.

    `inconsistency` is the relative error in Z that is left because the current would grow a
    slightly different sheath.
    """

    def __init__(
        self, problem: Problem, plasma: SheathPlasma, sheath: SolvedSheath, current: Current
    ) -> None:
        self._problem, self._plasma, self._model = problem, plasma, Surrogate(problem)
        log_charge = math.log(sheath.sheath_charge_c_per_m)
        trial = Trial(log_charge, sheath.sheath_radius_m, sheath.sheath_loss)
        charge = self._model.learn(trial, current)
        grown = grow(plasma, problem.medium.frequency_hz, problem.wire.coating_radius_m, charge)
        after = self._model.predict(Trial(log_charge, grown.radius_m, grown.loss))
        change = after.impedance_ohm * current.feed_current_a / current.gap_voltage_v - 1
        self.inconsistency = sheath.sheath_feedback * float(abs(change))

    def required(self, power_w: float) -> tuple[complex, Doubt | None]:
        """R - iX at the sheath that an input of `power_w` would grow, and any doubt about it.

        If the model has no answer at that power, the impedance is NaN and the doubt says why.
        """
        drive = Drive("drive_w", power_w)
        search = _Search(self._problem, self._plasma, drive, self._model, for_impedance=True)
        try:
            root, doubt = search.run()
        except ModelError as error:
            return complex(math.nan, math.nan), Doubt("no answer", str(error))
        impedance = root.impedance_ohm
        voltage_v = abs(impedance) * math.sqrt(2 * power_w / (abs(impedance.real) + 1e-300))
        return impedance, voltage_doubt(voltage_v) or doubt or search.solver_doubt


def _turns_near_zero(excess: np.ndarray) -> np.ndarray:
    is_rising = excess[1:] > excess[:-1]
    turns = 1 + (is_rising[1:] != is_rising[:-1]).nonzero()[0]
    return turns[np.abs(excess[turns]) < _NEAR_MISS]


class _Search:
    """The search for one drive's sheath.

    `for_impedance` holds the surrogate's own Z to the tolerance, for a caller that will not solve
    at the root.
    """

    def __init__(
        self,
        problem: Problem,
        plasma: SheathPlasma,
        drive: Drive,
        model: Surrogate,
        for_impedance: bool,
    ) -> None:
        self._problem, self._drive, self._for_impedance = problem, drive, for_impedance
        wire, self._goal = problem.wire, _GOAL * problem.tolerance
        self._family = roots.SheathFamily(
            plasma, problem.medium.frequency_hz, wire.coating_radius_m, wire.length_m
        )
        floating_m = float(roots.scan(self._family, roots.SCAN_STEP).radius_m[0])
        self._widest_m = _CLEARANCE * widest_sheath_m(problem, floating_m)
        # Under a wider sheath the wire is in a vacuum. It can still hold any voltage or current,
        # but the ions take less and less power, and the search would run away to megavolts.
        if drive.key == "drive_w":
            self._widest_m = min(self._widest_m, wire.length_m)
        if floating_m > self._widest_m:
            raise too_wide_undriven(problem, floating_m, self._widest_m)
        self._model, self._may_be_coarse = model, True
        self._final: dict[Trial, System] = {}
        self.solver_doubt: Doubt | None = None

    def final_system(self, trial: Trial) -> System:
        """The system in this sheath, at full accuracy."""
        return self._final.get(trial) or self._system(trial, math.inf, is_likely=True)

    def run(self) -> tuple[roots.Root, Doubt | None]:
        trials, root = roots.scan(self._family, roots.SCAN_STEP), None
        moves: list[float] = []
        for solutions_left in reversed(range(_MOST_SOLUTIONS + 1)):
            excess = self._predict(trials)[1]
            if _turns_near_zero(excess).size:
                trials = roots.scan(self._family, roots.CLOSE_SCAN_STEP)
                excess = self._predict(trials)[1]
            last, root = root, self._first_root(trials, excess, root)
            if self._is_at_widest(root):
                self._check_reach(trials, root.trial, solutions_left > 0)
                continue
            error = self._error(root)
            if last:
                moves.append(abs(root.impedance_ohm / last.impedance_ohm - 1))
            if len(moves) > 1:
                # If the root is still moving, its next move is estimated from the last two.
                error = max(error, moves[-1] * min(1, moves[-1] / (moves[-2] + 1e-300)))
            unchecked = root.trial if error > self._goal else self._near_miss(trials, excess)
            if not unchecked or not solutions_left:
                break
            is_likely = not self._for_impedance and self._goal < error < _LIKELY * self._goal
            self._solve_at(unchecked, root.gain, is_likely)
        assert root
        # The sheath that was solved last is the answer if it is close enough, which saves a solve.
        if last and last.trial in self._final and not (unchecked or self._for_impedance):
            miss = abs(self._model.predict(last.trial).excess(self._drive))
            is_near = last.trial.distance(root.trial) < _NEAR_ENOUGH
            if is_near and miss * root.gain + error < self._goal:
                root = replace(root, trial=last.trial, layer=last.layer)
        is_above = excess > 0
        crossings = is_above[0] + np.count_nonzero(is_above[1:] != is_above[:-1])
        return root, self._doubt(root, error, int(crossings))

    def _predict(self, trial: Trial) -> tuple[np.ndarray, np.ndarray]:
        """Z and the excess. The widest sheath acts as one more limit, so there is always a root."""
        prediction = self._model.predict(trial)
        width = np.log(trial.radius_m / self._widest_m)
        return prediction.impedance_ohm, np.maximum(prediction.excess(self._drive), width)

    def _is_at_widest(self, root: roots.Root) -> bool:
        width = math.log(root.layer.radius_m / self._widest_m)
        if width < -_NEAR_ENOUGH:
            return False
        return width > float(self._model.predict(root.trial).excess(self._drive))

    def _check_reach(self, trials: Trial, widest: Trial, may_solve: bool) -> None:
        """Solve where the wire takes the most drive. If that was solved already, refuse."""
        unlimited = Drive(self._drive.key, self._drive.value)
        log_charges = trials.log_charge
        taken = self._model.predict(trials).excess(unlimited)[log_charges < widest.log_charge]
        most, best = float(self._model.predict(widest).excess(unlimited)), widest
        if taken.max(initial=-math.inf) > most:
            most, best = taken.max(), self._family.at(float(log_charges[taken.argmax()]))[0]
        # A target's refusal is not shown, so its figure need not be exact.
        is_settled = self._for_impedance and most < -_FAR_SHORT
        if may_solve and not is_settled and self._model.distance_to_solved(best) > _NEAR_ENOUGH:
            return self._solve_at(best, 0, is_likely=False)
        impedance, log_current = self._model.predict(best)
        current_a = math.exp(log_current)
        raise out_of_reach(
            self._problem, self._drive, self._widest_m, complex(impedance), current_a
        )

    def _first_root(self, trials: Trial, excess: np.ndarray, last: roots.Root | None) -> roots.Root:
        start = roots.first_crossing(trials, excess)
        # The scan is interpolated, so a root that has hardly moved is the better start.
        if last and last.slope > 0 and abs(float(last.trial.log_charge) - start[0]) < _NEAR_ENOUGH:
            start = float(last.trial.log_charge), last.slope
        within = _ROOT_SHARE * self._goal
        return roots.find_root(self._family, self._predict, start, within)

    def _error(self, root: roots.Root) -> float:
        """The likely relative error in Z from taking the surrogate's root."""
        if not root.is_found:
            return math.inf
        in_impedance, in_excess = self._model.errors(root.trial, self._drive)
        return max(root.gain * in_excess, in_impedance if self._for_impedance else 0)

    def _near_miss(self, trials: Trial, excess: np.ndarray) -> Trial | None:
        """A turning point so near the drive that only a full solution can tell if it crosses."""
        for turn in _turns_near_zero(excess):
            trial = self._family.at(float(trials.log_charge[turn]))[0]
            if self._model.distance_to_solved(trial) > _NEAR_ENOUGH:
                return trial
        return None

    def _solve_at(self, trial: Trial, gain: float, is_likely: bool) -> None:
        """Correct the surrogate by a full solution."""
        system = self._system(trial, gain, is_likely)
        self._model.learn(trial, solve_current(system, Drive("drive_v", 1.0)))
        self.solver_doubt = system.doubt

    def _system(self, trial: Trial, gain: float, is_likely: bool) -> System:
        """On a coarse kernel, while that is final or good enough for a root of this gain."""
        wire = self._problem.wire.with_sheath(Sheath(float(trial.radius_m), float(trial.loss)))
        problem = replace(self._problem, wire=wire)
        if is_likely and self._model.plasma_share(trial) > _COARSE_PLASMA_SHARE:
            self._may_be_coarse = False
        if self._may_be_coarse:
            system = coarse_system(problem)
            if system.kernel_error <= _KERNEL_SHARE * problem.tolerance:
                return self._final.setdefault(trial, system)
            if system.kernel_error * max(1, gain) <= _COARSE_SLACK * self._goal:
                return system
            self._may_be_coarse = False
        return self._final.setdefault(trial, own_system(problem))

    def _doubt(self, root: roots.Root, error: float, crossings: int) -> Doubt | None:
        arm_m, edge_m = self._family.length_m / 2, root.layer.widest_edge_m
        if not error <= self._problem.tolerance:
            text = f"none that is consistent with the drive was found in {_MOST_SOLUTIONS} solves"
            return Doubt("sheath not converged", text)
        if crossings > 1:
            return Doubt(
                "sheath not unique",
                f"{crossings} sheaths are consistent with this {self._drive.key}; this is the one "
                "reached by raising the drive from zero",
            )
        if edge_m >= arm_m:
            return Doubt(
                "sheath as wide as the arm",
                f"its edge reaches {edge_m:.3g} m, and the radial model is only approximate beyond "
                f"{arm_m:.3g} m",
            )
        return root.layer.doubt
