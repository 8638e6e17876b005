"""The input impedance (eq. 59), and the design figures that follow from the current."""

import math
from dataclasses import dataclass, field

import numpy as np

from vlfwf.errors import ModelError
from vlfwf.physics.coefficients import Current
from vlfwf.physics.wire import Wire, internal_impedance_ohm_per_m


@dataclass(frozen=True, eq=False)
class Result:
    """One solved case. Voltages and currents are peak values; powers are means over a cycle.

    Resistance and reactance read as engineers write them: a capacitive reactance is negative.
    `current_a` is complex, with time going as exp(-iωt), at `position_m` from tip to tip.
    `status` is "ok", or "flagged" with the reason in `cause`. docs/outputs.md defines the rest.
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


def evaluate(current: Current, wire: Wire, frequency_hz: float, target_power_w: float) -> Result:
    """Z_in = V / I, with I the current at the feed, averaged over the gap if there is one."""
    omega = 2 * math.pi * frequency_hz
    impedance = current.gap_voltage_v / current.feed_current_a
    resistance, reactance = impedance.real + 0.0, -impedance.imag
    if not math.isfinite(abs(impedance)):
        raise ModelError("no finite answer: the matrix is singular")
    if resistance < 0:
        raise ModelError(
            f"negative resistance ({resistance:.3g} ohm): the method breaks down for this case"
        )

    feed_a = abs(current.feed_current_a)
    moment = abs(_over_the_wire(current.position_m, current.current_a))
    squared = _over_the_wire(current.position_m, np.abs(current.current_a) ** 2).real
    required_a = math.sqrt(2 * target_power_w / resistance) if resistance else math.nan
    return Result(
        resistance_ohm=resistance,
        reactance_ohm=reactance,
        relative_error=current.relative_error,
        status="flagged" if current.doubt else "ok",
        cause=current.doubt,
        feed_current_a=feed_a,
        current_moment_a_m=moment,
        effective_length_m=moment / feed_a,
        input_power_w=feed_a**2 * resistance / 2,
        wire_loss_w=squared * internal_impedance_ohm_per_m(wire, omega).real / 2,
        plasma_power_w=current.plasma_power_w,
        tuning_inductance_h=-reactance / omega if reactance < 0 else math.nan,
        tuning_capacitance_f=1 / (omega * reactance) if reactance > 0 else math.nan,
        required_current_a=required_a,
        required_voltage_v=required_a * abs(impedance),
        tuned_voltage_v=required_a * resistance,
        position_m=np.append(-current.position_m[:0:-1], current.position_m),
        current_a=np.append(current.current_a[:0:-1], current.current_a),
    )


def _over_the_wire(position_m: np.ndarray, values: np.ndarray) -> complex:
    """Simpson's rule on both arms."""
    means = (values[:-2:2] + 4 * values[1::2] + values[2::2]) / 6
    return complex(2 * means @ np.diff(position_m[::2]))
