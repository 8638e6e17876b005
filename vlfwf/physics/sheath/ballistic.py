"""The driven sheath when ions fly straight, which is the kinetic model's limit at high speed.

Lengths are in ρ, charges per length in λ and voltages in λ/(2π ε0), as in docs/sheath.md.
"""

import math
from typing import NamedTuple

import numpy as np

from vlfwf.quantities import Values


class Ratios(NamedTuple):
    """ω/ω_pi, u/(ρ ω_pi) and a/ρ, which decide a driven sheath."""

    frequency: Values
    speed: Values
    radius: Values

    @property
    def ion_current(self) -> Values:
        """The undisturbed ion current to the wire, over the amplitude of the source's."""
        return 2 * self.radius * self.speed / (math.pi * self.frequency)


class DrivenSheath(NamedTuple):
    """The voltage's first harmonic is `elastance - i·loss`. `depth` is the greatest thickness."""

    elastance: Values
    loss: Values
    depth: Values


def _shadowed_sheaths() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Logarithms of the charge, voltage and depth of static sheaths, on a wire of radius 1."""
    log_depth, step = np.linspace(-25, 25, 10_001, retstep=True)
    depth = np.exp(log_depth)
    # The wire hides the share asin(1/r)/π of the directions from which ions come.
    shell = 2 * (1 + depth) * depth * (1 - np.arcsin(1 / (1 + depth)) / np.pi)

    def integral(slope: np.ndarray, power: int) -> np.ndarray:
        """The running integral over ln(depth) of a function that starts as depth to this power."""
        return slope[0] / power + step * (np.cumsum(slope) - (slope + slope[0]) / 2)

    return np.log(integral(shell, 1)), np.log(integral(shell * np.log1p(depth), 2)), log_depth


def _open_phases() -> tuple[np.ndarray, np.ndarray]:
    """The phase for which the sheath stays open, against √(asin J) of the ion current J."""
    span = np.linspace(2 * np.pi, 0, 2001)
    angle = np.arctan2(1 - np.cos(span), span - np.sin(span))
    return np.sqrt(np.append(angle[:-1], np.pi / 2)), span


_LOG_CHARGE, _LOG_VOLTAGE, _LOG_DEPTH = _shadowed_sheaths()
_ROOT_ANGLE, _OPEN_PHASE = _open_phases()
# The midpoint rule is enough, since the voltage leaves and rejoins zero smoothly.
_PHASES = (np.arange(32) + 0.5) / 32
# Closer than this to 1, the ion current leaves a sheath that is lost in rounding.
_CLOSED = 1 - 1e-6


def peak_charge(ion_current: float) -> float:
    """The most negative charge that the wire reaches against a steady ion current below 1."""
    return 2 * ((1 - ion_current**2) ** 0.5 - ion_current * np.arccos(ion_current))


def ballistic_response(ratios: Ratios) -> DrivenSheath:
    """The wire's charge falls from zero while the source outruns the ions, and then returns.

    With a thin wire and no ion current this is the frozen-ion sheath, b = 0.908 ρ. The ratios may
    be arrays. All is zero where the ion current is so large that no sheath opens.
    """
    current, area = np.minimum(ratios.ion_current, _CLOSED), ratios.radius**2
    start, is_open = -np.arccos(current), current < _CLOSED
    span = np.interp(np.sqrt(np.arcsin(current)), _ROOT_ANGLE, _OPEN_PHASE)
    elapsed = np.multiply.outer(_PHASES, span)
    sine = np.sin(start + elapsed)
    log_charge = np.log((sine - np.sin(start) - current * elapsed) / area)
    voltage = np.exp(np.interp(log_charge, _LOG_CHARGE, _LOG_VOLTAGE))
    scale = is_open * area * span / (math.pi * len(_PHASES))
    log_depth = np.interp(np.log(peak_charge(current) / area), _LOG_CHARGE, _LOG_DEPTH)
    # The source's power is the ion current times the mean voltage.
    return DrivenSheath(
        scale * (voltage * sine).sum(axis=0),
        scale * current * voltage.sum(axis=0),
        is_open * ratios.radius * np.exp(log_depth),
    )
