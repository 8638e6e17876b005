"""One solved case."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from vlfwf.physics.radiation.source import Source

if TYPE_CHECKING:
    from vlfwf.study.antenna import Antenna
    from vlfwf.study.plasma import Plasma


@dataclass(frozen=True, eq=False)
class Result:
    """One solved case. Voltages and currents are peak values; powers are means over a cycle.

    Resistance and reactance read as engineers write them: a capacitive reactance is negative.
    `current_a` is complex, with time going as exp(-iωt), at `position_m` from tip to tip.
    `status` is "ok", or "flagged" with the reason in `cause`. `case` holds the arguments of
    `solve`. docs/outputs.md defines the rest.
    """

    resistance_ohm: float
    reactance_ohm: float
    relative_error: float
    status: str
    cause: str
    feed_current_a: float
    current_moment_a_m: float
    effective_length_m: float
    input_power_w: float
    wire_loss_w: float
    plasma_power_w: float
    tuning_inductance_h: float
    tuning_capacitance_f: float
    required_current_a: float
    required_voltage_v: float
    tuned_voltage_v: float
    position_m: np.ndarray = field(repr=False)
    current_a: np.ndarray = field(repr=False)
    gap_voltage_v: float = math.nan
    sheath_radius_m: float = math.nan
    sheath_loss_w: float = math.nan
    tuning_loss_w: float = math.nan
    electromagnetic_power_w: float = math.nan
    radiation_resistance_ohm: float = math.nan
    radiation_efficiency: float = math.nan
    case: Mapping[str, Any] = field(default_factory=dict, repr=False)
    _source: Source = field(default=None, repr=False)  # type: ignore[assignment]

    @property
    def impedance_ohm(self) -> complex:
        """R + jX, as engineers write it."""
        return complex(self.resistance_ohm, self.reactance_ohm)

    @property
    def plasma(self) -> "Plasma":
        return self.case["plasma"]

    @property
    def antenna(self) -> "Antenna":
        return self.case["antenna"]

    @property
    def frequency_hz(self) -> float:
        return self.case["frequency_hz"]

    @property
    def theta_deg(self) -> float:
        return self.case["theta_deg"]

    @property
    def method(self) -> str:
        return self.case["method"]
