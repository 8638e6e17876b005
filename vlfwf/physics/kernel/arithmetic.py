"""Array arithmetic on the kernels' hot paths."""

from collections.abc import Callable

import numpy as np

# Temporaries of this many complex numbers stay in the processor's cache.
_CHUNK_ITEMS = 4000


def principal_sqrt(z: np.ndarray) -> np.ndarray:
    """The root with Re ≥ 0, from real arithmetic: several times faster than numpy's own."""
    larger = np.sqrt((np.abs(z) + np.abs(z.real)) * 0.5) + 1e-300
    smaller = 0.5 * z.imag / larger
    right = z.real >= 0
    root = np.empty_like(z)
    root.real = np.where(right, larger, np.abs(smaller))
    root.imag = np.where(right, smaller, np.copysign(larger, z.imag))
    return root


def upper_sqrt(z: np.ndarray) -> np.ndarray:
    """The root with Im ≥ 0."""
    return 1j * principal_sqrt(-z)


def aligned(radical: np.ndarray, other: np.ndarray) -> np.ndarray:
    """±`radical`, whichever adds to `other` without cancellation."""
    return radical * np.copysign(1, (other.conj() * radical).real)


def in_chunks(
    function: Callable[[np.ndarray], np.ndarray], inputs: np.ndarray, items_each: float
) -> np.ndarray:
    """`function(inputs)`, a slice at a time, joined along the last axis."""
    step = max(1, int(_CHUNK_ITEMS / items_each))
    starts = range(0, max(len(inputs), 1), step)
    return np.concatenate([function(inputs[start : start + step]) for start in starts], axis=-1)


def add_by_row(terms: np.ndarray, row: np.ndarray, rows: int) -> np.ndarray:
    """Add up complex terms, indexed [function, term], by the row that each belongs to."""
    return np.array(
        [np.bincount(row, f.real, rows) + 1j * np.bincount(row, f.imag, rows) for f in terms]
    )
