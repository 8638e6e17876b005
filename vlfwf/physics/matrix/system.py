"""The linear system that every method reduces a wire to."""

from dataclasses import dataclass, field

import numpy as np


@dataclass(frozen=True)
class System:
    """Eq. 45, `matrix_ohm @ amplitudes = V * feed`, on a basis of even currents.

    `matrix_ohm` is iωμ0/(2π)² T. `plasma_resistance_ohm` is the Hermitian form that gives the
    power into the plasma, and `sheath_resistance_ohm` that into the sheath's ions; it is empty
    without a sheath. `feed` is each basis function's feed current. `basis` holds their
    values, indexed [function, position], from the feed to one tip. The positions alternate
    between the ends and the middles of intervals, ready for Simpson's rule. `to_paper_terms`
    maps amplitudes to A_o … C_e of eq. 34, and is empty for methods other than `king`.
    `kernel_error` is the kernel's part of `relative_error`.
    `doubt` says why the method may not suit the case.
    """

    matrix_ohm: np.ndarray
    plasma_resistance_ohm: np.ndarray
    feed: np.ndarray
    position_m: np.ndarray
    basis: np.ndarray
    to_paper_terms: np.ndarray
    relative_error: float
    kernel_error: float
    doubt: str = ""
    sheath_resistance_ohm: np.ndarray = field(default_factory=lambda: np.empty((0, 0)))


def with_midpoints(edges: np.ndarray) -> np.ndarray:
    """The edges, and the middle of each interval between them."""
    points = np.empty(2 * edges.size - 1)
    points[::2], points[1::2] = edges, (edges[:-1] + edges[1:]) / 2
    return points
