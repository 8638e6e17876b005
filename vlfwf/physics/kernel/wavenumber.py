"""The wavenumber route: tabulate the spectrum in q, then take its cosine transform to s."""

import math
from collections.abc import Callable
from functools import cache, partial

import numpy as np
from scipy import special

from vlfwf.physics.kernel.arithmetic import in_chunks
from vlfwf.physics.kernel.dispersion import cone_slopes
from vlfwf.physics.kernel.first_panels import (
    SHARPEST_FEATURE,
    SMOOTH_SLACK,
    radiating_per_m,
    separation_edges,
    wavenumber_edges,
)
from vlfwf.physics.kernel.table import SAMPLE_FRACTIONS, Kernel, Resolution
from vlfwf.physics.kernel.wall import for_trapped_waves
from vlfwf.physics.panels import Piecewise, legendre_values, tabulate, tail
from vlfwf.physics.problem import Tube

Spectrum = Callable[[Tube, Resolution, np.ndarray], np.ndarray]

# On the resonance cone the wire's effective cross-section is flat. This is its least aspect ratio.
_FLATTEST = 1e-6
# The table ends at this many times the q where the oscillation of J0² has faded (see `wall`).
_PAST_THE_FADE = 5
_MOST_PANELS = 600
# Below this argument a spherical Bessel function is summed as a series, of this many terms.
_SERIES_REACH, _SERIES_TERMS = 2, 12


def wavenumber_kernel(
    spectrum: Spectrum, tube: Tube, reach_m: float, resolution: Resolution
) -> Kernel:
    """The kernel of `tube_spectrum` or `line_spectrum`, for separations up to `reach_m`."""
    # Anisotropy makes the wire's cross-section act as an ellipse. Its minor axis must be resolved.
    squeeze = float(np.abs(cone_slopes(tube.medium, tube.theta_deg)).min())
    finest_m = tube.radius_m * min(max(squeeze, _FLATTEST), 1)
    table = tabulate_spectrum(spectrum, tube, finest_m, resolution)
    scale, fitting = _error_scale(table), for_trapped_waves(resolution, tube)

    def excess(low: np.ndarray, high: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
        errors = tail(coefficients[:2]) * (high - low) / scale(high)
        return errors.max(axis=0) / (SMOOTH_SLACK * fitting.accuracy)

    edges = separation_edges(tube, finest_m, reach_m, fitting)
    transform = _cosine_transform(table, radiating_per_m(tube))
    grid = tabulate(transform, edges, resolution.table_order, excess, reach_m).with_errors()
    return Kernel(
        "wavenumber", reach_m, resolution.accuracy, grid.edges, grid.coefficients, *_samples(table)
    )


def tabulate_spectrum(
    spectrum: Spectrum, tube: Tube, finest_m: float, resolution: Resolution
) -> Piecewise:
    """The spectrum on panels, out to where it falls as 1/q."""
    radiating = radiating_per_m(tube)

    def evaluate(q: np.ndarray) -> np.ndarray:
        # The spectrum works on six branch points for each q.
        values = in_chunks(partial(spectrum, tube, resolution), q.ravel(), items_each=6)
        return values.reshape(-1, *q.shape)

    def excess(low: np.ndarray, high: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
        errors, sizes = tail(coefficients[:2]), coefficients[4:, :, 0].real
        share = np.minimum(1, SHARPEST_FEATURE * (high - low) / high)
        share /= np.where(low > radiating, SMOOTH_SLACK * (1 + low * tube.radius_m), 1)
        relative = (errors / sizes).max(axis=0)
        return share * relative / resolution.accuracy

    end = _PAST_THE_FADE * for_trapped_waves(resolution, tube).ripple_limit / finest_m
    edges, order = wavenumber_edges(tube, end, resolution), resolution.table_order
    return tabulate(evaluate, edges, order, excess, most_panels=_MOST_PANELS).joined()


def _samples(table: Piecewise) -> tuple[np.ndarray, np.ndarray]:
    """The panels' edges, and the spectra of Φ and A at `SAMPLE_FRACTIONS` of each panel."""
    values = table.coefficients[:2].reshape(-1, table.order) @ _sampling(table.order)
    return table.edges, values.reshape(2, -1)


@cache
def _sampling(order: int) -> np.ndarray:
    return legendre_values(2 * SAMPLE_FRACTIONS - 1, order).T.astype(complex)


def _error_scale(table: Piecewise) -> Callable[[np.ndarray], np.ndarray]:
    """For a separation s, the largest mean of the spectrum over [0, q] with q > 1/s."""
    ends = table.edges[1:]
    means = (np.abs(table.coefficients[:2, :, 0]) * table.widths).cumsum(axis=1) / ends
    largest = np.maximum.accumulate(means[:, ::-1], axis=1)[:, ::-1]
    return lambda s: largest[:, ends[:-1].searchsorted(1 / s)]


def _cosine_transform(table: Piecewise, radiating: float) -> Callable[[np.ndarray], np.ndarray]:
    """(1/π) ∫ spectrum(q) cos(qs) dq of Φ, A and their errors, exact on each panel.

    Below the wavenumber `radiating`, Φ takes cos(qs) - 1 instead. That drops a constant which
    would drown the radiation resistance of a very short wire in rounding.
    """
    half_width = table.widths / 2
    middle = table.edges[:-1] + half_width
    coefficients = table.with_errors().coefficients
    end = table.edges[-1]
    tail_strength = end * table.coefficients[:4, -1].sum(axis=1) / np.pi

    # ∫ P_n(x) cos(s (middle + half_width x)) dx = 2 j_n(s half_width) cos(s middle + nπ/2)
    signs = np.array([1, -1, -1, 1])[np.arange(table.order) % 4]
    weights = (coefficients * (half_width[:, None] * (signs * 2 / np.pi))).transpose(2, 1, 0)
    beyond = 1.0 * (middle >= radiating)
    restored = (1 - beyond) @ weights[0] * [0, 1, 0, 1]
    real_weights = np.ascontiguousarray(weights).view(float)

    def transform_piece(s: np.ndarray) -> np.ndarray:
        terms = _spherical_bessels(s[:, None] * half_width, table.order)
        sine, cosine_less_one = _sine_and_cosine_less_one(s[:, None] * middle)
        cosine = cosine_less_one + 1
        terms[0::2] *= cosine
        terms[1::2] *= sine
        terms[0] += cosine_less_one + beyond
        body = (terms @ real_weights).sum(axis=0).view(complex)
        return (body + restored - special.sici(end * s)[1][:, None] * tail_strength).T

    def transform(s: np.ndarray) -> np.ndarray:
        # The chunks are sized for complex numbers, and these arrays are real.
        return in_chunks(transform_piece, s.ravel(), middle.size / 2).reshape(4, *s.shape)

    return transform


def _sine_and_cosine_less_one(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """sin x and cos x - 1 from tan(x/2), which is 8 times as fast as by numpy's sine."""
    tangent = np.tan(0.5 * x)
    sine = 2 * tangent / (1 + tangent * tangent)
    return sine, -tangent * sine


def _spherical_bessels(x: np.ndarray, count: int) -> np.ndarray:
    """j_0(x) - 1, j_1(x), j_2(x), … along a new first axis.

    The upward recurrence loses digits in the high orders just above x = 2, but those multiply
    coefficients that are already tiny. scipy's function takes 50 times as long.
    """
    inverse = 1 / np.maximum(x, _SERIES_REACH)
    sine, cosine_less_one = _sine_and_cosine_less_one(x)
    values = np.empty((count, *x.shape))
    values[0] = sine * inverse
    values[1] = (values[0] - 1 - cosine_less_one) * inverse
    for n in range(1, count - 1):
        np.multiply(inverse, 2 * n + 1, out=values[n + 1])
        values[n + 1] *= values[n]
        values[n + 1] -= values[n - 1]
    values[0] -= 1

    small = np.flatnonzero(x < _SERIES_REACH)
    argument = x.take(small)
    squares = np.empty((_SERIES_TERMS + 1, argument.size))
    squares[0], squares[1] = 1, argument * argument
    # Stop short of the subnormal numbers, which are very slow.
    square = squares[1] * (argument > 1e-9)
    for n in range(2, len(squares)):
        np.multiply(squares[n - 1], square, out=squares[n])
    sums = _bessel_series(count) @ squares
    sums[1::2] *= argument
    for order, of_order in zip(values, sums, strict=True):
        order.ravel()[small] = of_order
    return values


@cache
def _bessel_series(count: int) -> np.ndarray:
    """Coefficients of 1, x², x⁴, … in j_0 - 1, j_1/x, j_2, j_3/x, …, by DLMF 10.53.1."""
    series = np.zeros((count, _SERIES_TERMS + 1))
    for n in range(count):
        for k, power in enumerate(range(n // 2, series.shape[1])):
            odd_factorial = math.prod(range(1, 2 * (n + k) + 2, 2))
            series[n, power] = (-0.5) ** k / (math.factorial(k) * odd_factorial)
    series[0, 0] = 0
    return series
