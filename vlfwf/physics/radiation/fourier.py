"""The Fourier transform of an even function that is a parabola on each interval."""

import math

import numpy as np

from vlfwf.physics.panels import gauss_rule, split

# Eight-point interpolation at this step, in radians, is good to 3e-9.
_STENCIL = np.arange(-3, 5)
_STEP_RAD = 0.2
_LAGRANGE = np.linalg.inv(np.vander(_STENCIL, increasing=True))
_GAUSS_ORDER = 6
# Past this many radians on an arm, the table would take more than 100 MB.
_MOST_TABLE_RAD = 1e4
# What a table costs, in terms of the direct sum: for each radian, and for each point in or out.
_TABLE_COST_PER_RAD = 300
_TABLE_COST_PER_POINT = 20
_CHUNK_ENTRIES = 20_000
# Below this argument the first term of a spherical Bessel function beats its closed form.
_SMALL_RAD = 3e-3


def even_transform(position: np.ndarray, values: np.ndarray, q: np.ndarray) -> np.ndarray:
    """2 ∫ f(s) cos(qs) ds over `position`, which alternates between ends and middles.

    The sum over intervals is exact. Where that is slow, as for many q on a long wire, a table
    from one FFT gives the same to about 1e-8.
    """
    left, middle, right = values[:-2:2], values[1::2], values[2::2]
    legendre = np.array(
        [(left + 4 * middle + right) / 6, (right - left) / 2, (left - 2 * middle + right) / 3],
        complex,
    )
    edges, flat = position[::2], np.abs(q).ravel()
    result = np.empty(flat.size, complex)
    in_table = flat * edges[-1] <= _MOST_TABLE_RAD
    count, radians = np.count_nonzero(in_table), flat.max(where=in_table, initial=0) * edges[-1]
    table_cost = _TABLE_COST_PER_RAD * radians + _TABLE_COST_PER_POINT * (count + middle.size)
    if count * middle.size > table_cost + _CHUNK_ENTRIES / 4:
        result[in_table] = _from_table(edges, legendre, flat[in_table])
        rest = np.flatnonzero(~in_table)
    else:
        rest = np.arange(flat.size)
    step = 1 + _CHUNK_ENTRIES // middle.size
    for start in range(0, rest.size, step):
        chosen = rest[start : start + step]
        result[chosen] = _summed(edges, legendre, flat[chosen])
    return result.reshape(np.shape(q))


def _summed(edges: np.ndarray, legendre: np.ndarray, q: np.ndarray) -> np.ndarray:
    """∫ P_n(x) cos(phase + a x) dx = 2 j_n(a) cos(phase + nπ/2), on each interval."""
    half_width = (edges[1:] - edges[:-1]) / 2
    a = q[:, None] * half_width + 1e-100
    phase = q[:, None] * (edges[:-1] + half_width)
    is_small = a < _SMALL_RAD
    j0 = np.sin(a) / a
    j1 = np.where(is_small, a / 3, (j0 - np.cos(a)) / a)
    j2 = np.where(is_small, a * a / 15, 3 * j1 / a - j0)
    cosine = np.cos(phase)
    mean, slope, bend = (4 * half_width * legendre).view(float).reshape(3, -1, 2)
    parts = (j0 * cosine) @ mean - (j1 * np.sin(phase)) @ slope - (j2 * cosine) @ bend
    return parts.view(complex)[:, 0]


def _from_table(edges: np.ndarray, legendre: np.ndarray, q: np.ndarray) -> np.ndarray:
    """Move Gauss's weights onto a uniform grid, transform that, and interpolate."""
    arm = edges[-1]
    top = max(q.max(), 1 / arm)
    widths = np.diff(edges)
    parent, low, high = split(edges[:-1], edges[1:], widths * top)
    s, weights = gauss_rule(low, high, _GAUSS_ORDER)
    x = 2 * (s - edges[parent, None]) / widths[parent, None] - 1
    mean, slope, bend = legendre[:, parent, None]
    weights = (weights * (mean + slope * x + bend * (1.5 * x * x - 0.5))).ravel()

    step = _STEP_RAD / top
    size = 2 ** math.ceil(math.log2(2 * math.pi * arm / (step * _STEP_RAD)))
    cell, shares = _stencil(s.ravel() / step)
    # The cosine is even, so the stencil's overhang at zero folds back.
    cells = np.abs(cell[:, None] + _STENCIL).ravel()
    real, imaginary = (
        np.fft.rfft(np.bincount(cells, (part[:, None] * shares).ravel()), size).real
        for part in (weights.real, weights.imag)
    )
    cell, shares = _stencil(q * step * size / (2 * math.pi))
    used = cell.max() + _STENCIL.size
    table = 2 * (real[:used] + 1j * imaginary[:used])
    return np.einsum("pn,pn->p", table[np.abs(cell[:, None] + _STENCIL)], shares)


def _stencil(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The grid point below each x, and Lagrange's weights for the points round it."""
    cell = x.astype(int)
    return cell, np.vander(x - cell, _STENCIL.size, increasing=True) @ _LAGRANGE
