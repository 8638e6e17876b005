"""The charge at which the surrogate meets the drive: a coarse scan, then the secant method."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from vlfwf.constants import EPSILON0_F_PER_M
from vlfwf.physics.sheath.model import SheathLayer, SheathPlasma, grow, sheath_layer
from vlfwf.physics.sheath.surrogate import Trial

# The scan starts at a voltage of this fraction of kT/e, where the sheath is the floating one.
_QUIET = 0.05
# Steps in ln λ: between the sheaths that a scan computes, and between those that it interpolates.
SCAN_STEP, _FINE_STEP = 1.5, 0.06
# A scan first tries this range of ln λ, which is enough for most wires.
_SCAN_SPAN = 30
# The step near a turning point of the drive, where small errors would pick the wrong branch.
CLOSE_SCAN_STEP = 0.2
# The least secant step, which rounding allows, and the step taken where the slope is negative.
_LEAST_STEP, _BLIND_STEP = 1e-9, 0.3
_MOST_STEPS = 60
# A voltage, current and power that describe one solution should give one Z. So the root is found
# up to this many times more closely where Z is more sensitive to another of them.
_MOST_CROSS_GAIN = 5.0


@dataclass(frozen=True)
class SheathFamily:
    """The sheaths that one wire can grow in one plasma at one frequency."""

    plasma: SheathPlasma
    frequency_hz: float
    inner_radius_m: float
    length_m: float

    def at(self, log_charge: float) -> tuple[Trial, SheathLayer]:
        charge = math.exp(log_charge)
        layer = sheath_layer(self.plasma, self.frequency_hz, self.inner_radius_m, charge)
        return Trial(log_charge, layer.radius_m, layer.loss), layer


@dataclass(frozen=True)
class Root:
    """`slope` is d(excess)/d(ln λ), and `gain` is how much ln Z changes with the excess."""

    trial: Trial
    layer: SheathLayer
    impedance_ohm: complex
    slope: float
    gain: float
    is_found: bool


@lru_cache(maxsize=16)
def scan(family: SheathFamily, step: float) -> Trial:
    """Sheaths from the floating one to one as wide as the wire is long. Every drive shares them."""
    quiet = math.log(_QUIET * 2 * math.pi * EPSILON0_F_PER_M * family.plasma.thermal_v)
    for span in itertools.count(_SCAN_SPAN, _SCAN_SPAN):
        coarse = quiet + np.arange(0, span, step)
        grown = grow(family.plasma, family.frequency_hz, family.inner_radius_m, np.exp(coarse))
        if not (is_narrow := grown.radius_m[1:] < family.length_m).all():
            break
    fine = np.arange(quiet, coarse[1 + is_narrow.argmin()], _FINE_STEP)
    log_radii = np.interp(fine, coarse, np.log(grown.radius_m))
    return Trial(fine, np.exp(log_radii), np.interp(fine, coarse, grown.loss))


def first_crossing(trials: Trial, excess: np.ndarray) -> tuple[float, float]:
    """ln λ and the slope where a scan's excess first rises through zero, or would past its ends."""
    above = np.flatnonzero(excess > 0)
    at = int(above[0]) if above.size else -1
    slope = (excess[at] - excess[at - 1]) / _FINE_STEP if at > 0 else 1.0
    return float(trials.log_charge[at] - excess[at] / slope), float(slope)


def find_root(
    family: SheathFamily,
    predict: Callable[[Trial], tuple[np.ndarray, np.ndarray]],
    start: tuple[float, float],
    within: float,
) -> Root:
    """Secant steps from `start`, kept inside any bracket, until Z and the excess are `within`.

    `predict` gives those two for a trial.
    """
    (log_charge, slope), gain = start, 0.0
    low, high, before = -math.inf, math.inf, None
    for _ in range(_MOST_STEPS):
        trial, layer = family.at(log_charge)
        predicted = predict(trial)
        impedance, miss = complex(predicted[0]), float(predicted[1])
        if before:
            slope = (miss - before[1]) / (log_charge - before[0])
            gain = abs((impedance / before[2] - 1) / (miss - before[1] + 1e-300))
            gain *= min(max(1, abs(slope)), _MOST_CROSS_GAIN)
        if is_found := bool(before and abs(miss) * max(1, gain) < within):
            break
        before = log_charge, miss, impedance
        low, high = (low, log_charge) if miss > 0 else (log_charge, high)
        # The step is bounded, since the slope nears zero at a turning point.
        step = min(abs(miss) / slope, abs(miss) + SCAN_STEP) if slope > 0 else _BLIND_STEP
        log_charge += max(step, _LEAST_STEP) * (-1 if miss > 0 else 1)
        if not low <= log_charge <= high:
            log_charge = (low + high) / 2
        if log_charge == before[0]:
            break
    return Root(trial, layer, impedance, slope, gain, is_found)
