"""The amplitudes that a drive sets up, and the current that they make (eqs. 34, 45)."""

from dataclasses import dataclass

import numpy as np

from vlfwf.physics.drive import Drive
from vlfwf.physics.matrix.system import System


@dataclass(frozen=True)
class Current:
    """The current from the feed to one tip, as peak amperes.

    `paper_terms_a` holds A_o … C_e of eq. 34 for `king`. They are for reading only: they cancel
    to more digits than a double holds, so the current cannot be rebuilt from them.
    """

    gap_voltage_v: float
    feed_current_a: complex
    plasma_power_w: float
    position_m: np.ndarray
    current_a: np.ndarray
    paper_terms_a: np.ndarray
    relative_error: float
    doubt: str
    sheath_loss_w: float = 0.0


def solve_current(system: System, drive: Drive) -> Current:
    """Solve eq. 45."""
    per_volt = np.linalg.solve(system.matrix_ohm, system.feed)
    voltage_v = drive.voltage_v(complex(system.feed @ per_volt))
    amplitudes = voltage_v * per_volt
    has_terms = system.to_paper_terms.size > 0
    return Current(
        gap_voltage_v=voltage_v,
        feed_current_a=complex(system.feed @ amplitudes),
        plasma_power_w=_power_w(system.plasma_resistance_ohm, amplitudes),
        position_m=system.position_m,
        current_a=amplitudes @ system.basis,
        paper_terms_a=system.to_paper_terms @ amplitudes if has_terms else np.empty(0, complex),
        relative_error=system.relative_error,
        doubt=system.doubt,
        sheath_loss_w=_power_w(system.sheath_resistance_ohm, amplitudes),
    )


def _power_w(resistance_ohm: np.ndarray, amplitudes: np.ndarray) -> float:
    if not resistance_ohm.size:
        return 0.0
    return float((amplitudes.conj() @ resistance_ohm @ amplitudes).real / 2)
