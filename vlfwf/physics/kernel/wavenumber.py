"""The wavenumber route: tabulate the spectrum in q, then take its cosine transform to s."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy import special

from vlfwf.physics.kernel.dispersion import cone_slopes
from vlfwf.physics.kernel.table import Kernel, Resolution
from vlfwf.physics.panels import GRADING, Piecewise, split_edges, tabulate, tail
from vlfwf.physics.problem import Tube

Spectrum = Callable[[Tube, Resolution, np.ndarray], np.ndarray]

# A panel narrower than q over this weighs in by its width, which ends the refinement at a
# branch point. Wires of more radians than this see that in their error estimate.
_SHARPEST_FEATURE = 100
# Past the medium's wavenumbers the currents' spectra are smooth and weak, so the errors of a fit
# average out; past 1/a all the more.
_SMOOTH_SLACK = 10
_SERIES_TERMS = 12
_CHUNK_ENTRIES = 20_000


def wavenumber_kernel(
    spectrum: Spectrum, tube: Tube, reach_m: float, resolution: Resolution
) -> Kernel:
    """The kernel of `tube_spectrum` or `line_spectrum`, for separations up to `reach_m`."""
    # The medium squeezes the wire's cross-section; this is its narrowest width.
    finest_m = tube.radius_m * np.clip(
        np.abs(cone_slopes(tube.medium, tube.theta_deg)).min(), 1e-6, 1
    )
    table = tabulate_spectrum(spectrum, tube, finest_m, resolution)
    scale = _error_scale(table)

    def excess(low: np.ndarray, high: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
        errors = tail(coefficients[:2]) * (high - low) / scale(high)
        return errors.max(axis=0) / (_SMOOTH_SLACK * resolution.accuracy)

    edges = _geometric_edges(finest_m * resolution.accuracy**0.5, reach_m)
    transform = _cosine_transform(table, 2 * max(tube.medium.principal_wavenumbers_per_m))
    grid = tabulate(transform, edges, resolution.table_order, excess, reach_m).with_errors()
    samples = split_edges(table.edges, np.full(table.edges.size - 1, 10))
    return Kernel(
        "wavenumber",
        reach_m,
        resolution.accuracy,
        grid.edges,
        grid.coefficients,
        samples,
        table(samples)[:2],
    )


def tabulate_spectrum(
    spectrum: Spectrum, tube: Tube, finest_m: float, resolution: Resolution
) -> Piecewise:
    """The spectrum on panels, out to where it falls as 1/q."""
    medium = tube.medium
    radiating = 2 * max(medium.principal_wavenumbers_per_m)

    def evaluate(q: np.ndarray) -> np.ndarray:
        pieces = np.array_split(q.ravel(), 1 + q.size // 500)
        values = [spectrum(tube, resolution, piece) for piece in pieces]
        return np.hstack(values).reshape(-1, *q.shape)

    def excess(low: np.ndarray, high: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
        errors, sizes = tail(coefficients[:2]), coefficients[4:, :, 0].real
        share = np.minimum(1, _SHARPEST_FEATURE * (high - low) / high)
        share /= np.where(low > radiating, _SMOOTH_SLACK * (1 + low * tube.radius_m), 1)
        relative = (errors / sizes).max(axis=0)
        return share * relative / resolution.accuracy

    lowest = (
        min(medium.principal_wavenumbers_per_m) + 1e-3 * abs(medium.squared_wavenumbers[0]) ** 0.5
    )
    edges = _geometric_edges(lowest / 3.7, 5 * resolution.ripple_limit / finest_m)
    return tabulate(evaluate, edges, resolution.table_order, excess, most_panels=600).joined()


def _geometric_edges(first: float, past: float) -> np.ndarray:
    count = max(1, math.ceil(math.log(past / first, GRADING)))
    return np.append(0.0, first * GRADING ** np.arange(count + 1))


def _error_scale(table: Piecewise) -> Callable[[np.ndarray], np.ndarray]:
    """For a separation s, the largest mean of the spectrum over [0, q] with q > 1/s."""
    ends = table.edges[1:]
    means = np.cumsum(np.abs(table.coefficients[:2, :, 0]) * np.diff(table.edges), axis=1) / ends
    largest = np.maximum.accumulate(means[:, ::-1], axis=1)[:, ::-1]
    return lambda s: largest[:, np.searchsorted(ends[:-1], 1 / s)]


def _cosine_transform(table: Piecewise, radiating: float) -> Callable[[np.ndarray], np.ndarray]:
    """(1/π) ∫ spectrum(q) cos(qs) dq of Φ, A and their errors, exact on each panel.

    Below the wavenumber `radiating`, Φ takes cos(qs) - 1 instead. That drops a constant which
    would drown the radiation resistance of a very short wire in rounding.
    """
    half_width = np.diff(table.edges) / 2
    middle = table.edges[:-1] + half_width
    coefficients = table.with_errors().coefficients
    end = table.edges[-1]
    tail_strength = end * table.coefficients[:4, -1].sum(axis=1) / np.pi

    # ∫ P_n(x) cos(s (middle + half_width x)) dx = 2 j_n(s half_width) cos(s middle + nπ/2)
    signs = np.array([1, -1, -1, 1])[np.arange(table.order) % 4]
    weights = (coefficients * half_width[:, None] * signs * 2 / np.pi).transpose(2, 1, 0)
    low = middle < radiating
    restored = weights[0, low].sum(axis=0) * [0, 1, 0, 1]
    real_weights = np.ascontiguousarray(weights).view(float)

    def transform_piece(s: np.ndarray) -> np.ndarray:
        terms = _spherical_bessels(s[:, None] * half_width, table.order)
        phase = s[:, None] * middle
        sine, cosine_less_one = np.sin(phase), -2 * np.sin(phase / 2) ** 2
        cosine = cosine_less_one + 1
        terms[0] = terms[0] * cosine + np.where(low, cosine_less_one, cosine)
        terms[2::2] *= cosine
        terms[1::2] *= sine
        body = (terms @ real_weights).sum(axis=0).view(complex)
        return (body + restored - special.sici(end * s)[1][:, None] * tail_strength).T

    def transform(s: np.ndarray) -> np.ndarray:
        pieces = np.array_split(s.ravel(), 1 + s.size * middle.size // _CHUNK_ENTRIES)
        return np.hstack([transform_piece(piece) for piece in pieces]).reshape(4, *s.shape)

    return transform


def _spherical_bessels(x: np.ndarray, count: int) -> np.ndarray:
    """j_0(x) - 1, j_1(x), j_2(x), … along a new first axis.

    The upward recurrence loses digits in the high orders just above x = 2, but those multiply
    coefficients that are already tiny. scipy's function takes 50 times as long.
    """
    small = x < 2
    inverse = 1 / np.where(small, 2, x)
    values = np.empty((count, *x.shape))
    values[0] = np.sin(x) * inverse
    values[1] = (values[0] - np.cos(x)) * inverse
    for n in range(1, count - 1):
        values[n + 1] = (2 * n + 1) * inverse * values[n] - values[n - 1]
    values[0] -= 1

    series = _bessel_series(count)
    powers = np.empty((series.shape[1], np.count_nonzero(small)))
    powers[0] = argument = np.maximum(x[small], 1e-300)
    # Stop short of the subnormal numbers, which are very slow.
    factor = np.where(argument < 1e-9, 0, argument)
    powers[1] = argument * argument
    for n in range(2, len(powers)):
        np.multiply(powers[n - 1], factor, out=powers[n])
    values.reshape(count, -1)[:, np.flatnonzero(small)] = series @ powers
    return values


@cache
def _bessel_series(count: int) -> np.ndarray:
    """Coefficients of x, x², x³, … in each j_n(x), by DLMF 10.53.1."""
    series = np.zeros((count, 2 * _SERIES_TERMS + 1))
    for n in range(count):
        for k, power in enumerate(range(n, series.shape[1], 2)):
            odd_factorial = math.prod(range(1, 2 * (n + k) + 2, 2))
            series[n, power] = (-0.5) ** k / (math.factorial(k) * odd_factorial)
    return series[:, 1:]
