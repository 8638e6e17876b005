"""Array arithmetic on the kernels' hot paths."""

from collections.abc import Callable

import numpy as np

# Temporaries of this many complex numbers stay in the processor's cache.
_CHUNK_ITEMS = 4000


def upper_sqrt(z: np.ndarray) -> np.ndarray:
    """The root with Im ≥ 0."""
    return 1j * np.sqrt(-z)


def aligned(radical: np.ndarray, other: np.ndarray) -> np.ndarray:
    """±`radical`, whichever adds to `other` without cancellation."""
    return radical * np.copysign(1, (other.conj() * radical).real)


def polynomial(coefficients: list[float], x: np.ndarray) -> np.ndarray:
    """Horner's rule in place, which takes half the time of numpy's own."""
    total = np.full(x.shape, coefficients[-1], complex)
    for coefficient in reversed(coefficients[:-1]):
        total *= x
        total += coefficient
    return total


def in_chunks(
    function: Callable[[np.ndarray], np.ndarray], inputs: np.ndarray, items_each: float
) -> np.ndarray:
    """`function(inputs)`, a slice at a time, joined along the last axis."""
    step = max(1, int(_CHUNK_ITEMS / items_each))
    if len(inputs) <= step:
        return function(inputs)
    starts = range(0, len(inputs), step)
    return np.concatenate([function(inputs[start : start + step]) for start in starts], axis=-1)


def add_by_row(terms: np.ndarray, row: np.ndarray, rows: int) -> np.ndarray:
    """Add up complex terms, indexed [function, term], by the row that each belongs to."""
    sums = np.zeros(len(terms) * rows, complex)
    np.add.at(sums, (row + rows * np.arange(len(terms))[:, None]).ravel(), terms.ravel())
    return sums.reshape(-1, rows)
