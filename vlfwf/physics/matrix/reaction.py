"""The Galerkin matrix of piecewise-sinusoidal currents on any mesh, from a single function.

A current made of sin(κs) arcs obeys I'' + κ²I = Σ c_i δ(s - s_i), with c_i its jumps in slope.
So if (d²/ds² + κ²)² W = G, the reaction of two such currents is Σ c_i c'_j W(s_i - s_j), and no
singular integral is left. With κ = 0 the arcs are straight lines.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import legendre, polynomial

from vlfwf.physics.panels import Piecewise, gauss, gauss_rule, locate, split_edges, to_coefficients

_CHUNK_ENTRIES = 12_000


@dataclass(frozen=True)
class Reaction:
    """W and its error, as power series in s minus each panel's middle: [function, power, panel]."""

    kappa_per_m: float
    edges_m: np.ndarray
    series: np.ndarray

    def between(self, nodes_m: np.ndarray, of_error: bool = False) -> np.ndarray:
        """The reaction of unit slope jumps at ±s_i with those at ±s_j."""
        # One evaluation serves both triangles: differences above the diagonal, sums below.
        values = np.empty((nodes_m.size, nodes_m.size), complex)
        rows = max(1, _CHUNK_ENTRIES // nodes_m.size)
        for start in range(0, nodes_m.size, rows):
            here = nodes_m[start : start + rows, None]
            distance = nodes_m + here
            np.subtract(nodes_m, here, out=distance, where=nodes_m > here)
            values[start : start + rows] = self._evaluate(distance, self.series[int(of_error)])
        for start in range(0, nodes_m.size, rows):
            strip = slice(start, start + rows)
            both = 2 * (values[strip, start:] + values[start:, strip].T)
            values[strip, start:], values[start:, strip] = both, both.T
        np.fill_diagonal(values, values.diagonal() / 2)
        values[0, 0] = 0
        return values

    def _evaluate(self, distance_m: np.ndarray, series: np.ndarray) -> np.ndarray:
        panel = locate(self.edges_m, distance_m)
        middles = (self.edges_m[:-1] + self.edges_m[1:]) / 2
        offset = (distance_m - middles.take(panel)).astype(complex)
        # No index is out of range, but "clip" spares numpy a check and a copy.
        value, term = series[-1].take(panel, mode="clip"), np.empty_like(offset)
        for coefficients in series[-2::-1]:
            value *= offset
            value += coefficients.take(panel, out=term, mode="clip")
        return value


def integrate_kernel(
    potentials: Piecewise, load: tuple[complex, complex], kappa_per_m: float
) -> Reaction:
    """W for the potentials Φ and A, plus a local load z2 q² + z0 in the same units."""
    order = potentials.order - 2
    edges = split_edges(
        potentials.edges, np.maximum(4, np.diff(potentials.edges) * kappa_per_m / 0.7)
    )
    values = potentials.on_panels(edges, order)
    s, weights = gauss_rule(edges[:-1], edges[1:], order)
    half_width = np.diff(edges)[:, None] / 2
    sine, cosine = arc(kappa_per_m, s), np.cos(kappa_per_m * s)

    def running_integral(f: np.ndarray) -> np.ndarray:
        totals = (f * weights).sum(axis=-1, keepdims=True)
        within = (f.reshape(-1, order) @ _integration_matrix(order)).reshape(f.shape)
        return np.cumsum(totals, axis=-2) - totals + within * half_width

    def invert(f: np.ndarray) -> np.ndarray:
        """Solve u'' + κ²u = f from rest at s = 0."""
        return sine * running_integral(cosine * f) - cosine * running_integral(sine * f)

    once = invert(values)
    # The load is a delta function at s = 0, half of which lies on this side.
    once[:2] += np.multiply.outer(load, sine / 2)
    scalar, vector = once[0::2], once[1::2]
    reaction = invert(vector + kappa_per_m**2 * scalar) - scalar
    series = to_coefficients(reaction) @ _legendre_to_powers(order) / half_width ** np.arange(order)
    return Reaction(kappa_per_m, edges, np.ascontiguousarray(series.transpose(0, 2, 1)))


def arc(kappa_per_m: float, s: np.ndarray) -> np.ndarray:
    """sin(κs)/κ."""
    return np.sin(kappa_per_m * s) / kappa_per_m if kappa_per_m else s


def slope_jumps(nodes_m: np.ndarray, kappa_per_m: float, values: np.ndarray) -> np.ndarray:
    """The c_i of currents given by their values at the nodes (the first axis), tip included."""
    columns = values.reshape(nodes_m.size, -1)
    return _jumps(*_jump_weights(nodes_m, kappa_per_m), columns).reshape(values.shape)


def to_galerkin(between: np.ndarray, nodes_m: np.ndarray, kappa_per_m: float) -> np.ndarray:
    """Turn a reaction between nodes into one between the arcs that peak at them, in place.

    The map of `slope_jumps` is symmetric, so it is applied along each axis in turn.
    Strips stay in the cache, and reuse memory that is slow to come by afresh.
    """
    weights = _jump_weights(nodes_m, kappa_per_m)
    width = max(1, _CHUNK_ENTRIES // nodes_m.size)
    for side in (between, between.T):
        for start in range(0, nodes_m.size, width):
            strip = side[:, start : start + width]
            strip[:] = _jumps(*weights, strip)
    return between[:-1, :-1]


def _jump_weights(nodes_m: np.ndarray, kappa_per_m: float) -> tuple[np.ndarray, np.ndarray]:
    """What multiplies the rise over each interval, and the value at each node."""
    widths = np.diff(nodes_m)[:, None]
    bends = np.zeros((nodes_m.size, 1))
    bends[1:] = kappa_per_m * np.tan(kappa_per_m * widths / 2)
    bends[:-1] += bends[1:]
    return 1 / arc(kappa_per_m, widths), bends


def _jumps(per_rise: np.ndarray, bends: np.ndarray, columns: np.ndarray) -> np.ndarray:
    # The map is real, and faster on the real and imaginary parts side by side.
    parts = np.ascontiguousarray(columns, complex).view(float)
    chords = parts[1:] - parts[:-1]
    chords *= per_rise
    jumps = bends * parts
    jumps[0] += chords[0]
    jumps[-1] -= chords[-1]
    jumps[1:-1] += chords[1:] - chords[:-1]
    return jumps.view(complex)


@cache
def _integration_matrix(order: int) -> np.ndarray:
    """Maps values at the Gauss nodes to their integral from -1 to each node."""
    integrals = legendre.legint(to_coefficients(np.eye(order)), lbnd=-1, axis=1)
    return integrals @ legendre.legvander(gauss(order)[0], order).T


@cache
def _legendre_to_powers(order: int) -> np.ndarray:
    nodes = gauss(order)[0]
    return np.linalg.solve(
        polynomial.polyvander(nodes, order - 1), legendre.legvander(nodes, order - 1)
    ).T
