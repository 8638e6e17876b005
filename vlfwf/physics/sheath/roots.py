"""Where the guide meets the drive: a scan over every sheath, then secants on the first crossing."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from vlfwf.constants import (
    BOLTZMANN_J_PER_K,
    ELEMENTARY_CHARGE_C,
    EPSILON0_F_PER_M,
    LIGHT_SPEED_M_PER_S,
)
from vlfwf.physics.drive import Drive
from vlfwf.physics.proportions import LONGEST_M
from vlfwf.physics.sheath.guide import Guide, Point
from vlfwf.physics.sheath.model import SheathLayer, SheathPlasma, sheath_layer

# The scan starts where the voltage is this part of kT/e, and the sheath is the floating one.
_QUIET = 0.05
# In ln λ: between the sheaths that the scan computes, and between those that it interpolates.
SCAN_STEP, _FINE_STEP = 1.5, 0.06
# Near a turn the sheath's own bends decide the branch, so the scan takes this step instead.
CLOSE_SCAN_STEP = 0.2
# A secant over less than the first would be lost in rounding. Past a turn, the second is taken.
_LEAST_STEP, _BLIND_STEP = 1e-9, 0.3
_MOST_STEPS = 60
# Another kind of drive may move Z more, and the two should still agree, up to this factor.
_MOST_CROSS_GAIN = 5.0


@dataclass(frozen=True)
class Sheaths:
    """The sheaths that one wire can grow in one plasma at one frequency."""

    plasma: SheathPlasma
    frequency_hz: float
    inner_radius_m: float
    arm_m: float

    def at(self, level: float) -> tuple[Point, SheathLayer]:
        layer = sheath_layer(self.plasma, self.frequency_hz, self.inner_radius_m, math.exp(level))
        return Point(level, layer.radius_m, layer.loss), layer

    def clearing_level(self, radius_m: float) -> float:
        """The level that clears the electrons out to this radius, and at least the quiet one."""
        thermal_v = BOLTZMANN_J_PER_K * self.plasma.electron_temperature_k / ELEMENTARY_CHARGE_C
        cleared = math.pi * ELEMENTARY_CHARGE_C * self.plasma.electron_density_m3 * radius_m**2
        return math.log(cleared + _QUIET * 2 * math.pi * EPSILON0_F_PER_M * thermal_v)

    @property
    def top_level(self) -> float:
        """No thick layer is solved out to a wavelength, so no search need go further."""
        farthest_m = min(LONGEST_M, LIGHT_SPEED_M_PER_S / self.frequency_hz)
        return self.clearing_level(farthest_m + self.arm_m) + SCAN_STEP


@dataclass(frozen=True)
class Root:
    """`slope` is that of the excess against the level, and `gain` that of ln Z against it."""

    point: Point
    layer: SheathLayer
    impedance_ohm: complex
    slope: float
    gain: float
    is_found: bool


@lru_cache(maxsize=16)
def scan(sheaths: Sheaths, step: float) -> Point:
    """From the floating sheath to one as wide as the arm. Every drive shares them."""
    first = sheaths.clearing_level(0)
    last = max(sheaths.clearing_level(sheaths.arm_m), first + SCAN_STEP)
    levels = np.linspace(first, last, 1 + math.ceil((last - first) / step))
    points = [sheaths.at(level)[0] for level in levels.tolist()]
    fine = np.arange(first, last, _FINE_STEP)
    return Point(
        fine,
        np.exp(np.interp(fine, levels, [math.log(point.radius_m) for point in points])),
        np.interp(fine, levels, [float(point.loss) for point in points]),
    )


@dataclass(frozen=True)
class Crossing:
    """Where the excess over a scan first rises through zero, or would beyond the scan's ends."""

    level: float
    slope: float

    @classmethod
    def first_of(cls, levels: np.ndarray, excess: np.ndarray) -> "Crossing":
        above = np.flatnonzero(excess > 0)
        at = int(above[0]) if above.size else -1
        slope = (excess[at] - excess[at - 1]) / _FINE_STEP if at > 0 else 1.0
        return cls(float(levels[at] - excess[at] / slope), float(slope))


def find_root(sheaths: Sheaths, guide: Guide, drive: Drive, start: Crossing, within: float) -> Root:
    """Secants that are kept inside any bracket, until Z and the drive are `within` this."""
    top = sheaths.top_level
    level, slope, gain = min(start.level, top), start.slope, 0.0
    low, high, before = -math.inf, math.inf, None
    for _ in range(_MOST_STEPS):
        point, layer = sheaths.at(level)
        response = guide.respond(point)
        impedance, miss = complex(response.impedance_ohm), float(response.excess(drive))
        if before:
            slope = (miss - before[1]) / (level - before[0])
            gain = abs((impedance / before[2] - 1) / (miss - before[1] + 1e-300))
            gain *= min(max(1, abs(slope)), _MOST_CROSS_GAIN)
        if is_found := bool(before and abs(miss) * max(1, gain) < within):
            break
        before = level, miss, impedance
        low, high = (low, level) if miss > 0 else (level, high)
        # Near a turn, the slope would fling the step far away.
        step = min(abs(miss) / slope, abs(miss) + SCAN_STEP) if slope > 0 else _BLIND_STEP
        level = min(level + max(step, _LEAST_STEP) * (-1 if miss > 0 else 1), top)
        if not low <= level <= high:
            level = (low + high) / 2
        if level == before[0]:
            break
    return Root(point, layer, impedance, slope, gain, is_found)
