"""The current from tip to tip, with a charge that is smooth along each arm.

A solver's current has a kink at each node, so its charge is a staircase. Each step would show on
the wire's surface, and would send a false streak along the resonance cone. So a cubic spline is
added that vanishes at the nodes and cancels the kinks. The same from every second node shows how
much the mesh decides.
"""

import math
from dataclasses import dataclass

import numpy as np

from vlfwf.physics.panels import locate, ragged_range
from vlfwf.physics.radiation.fourier import even_transform
from vlfwf.physics.radiation.source import Source
from vlfwf.physics.wire import screening

# Each of Jacobi's sweeps halves the spline's error.
_SWEEPS = 54
# Samples that fit one sinusoid this closely, relative to their squares, have no node among them.
_SAME_ARC = 1e-12
# A thick layer blurs the current this far past the tips, and stops waves of this many radians.
_BLUR_RADII, _SCREENED_RADIANS = 10, 30
_KNOTS_PER_RADIUS = 12


@dataclass(frozen=True)
class Spline:
    """Cubics between knots, indexed [version, power of the distance from the knot, interval].

    Version 0 is the current, and version 1 its change on the coarser mesh.
    """

    knots_m: np.ndarray
    coefficients: np.ndarray

    def cut(
        self, origin_m: np.ndarray, low: np.ndarray, high: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """Cut panels, measured from their origins, at the knots.

        Returns each piece's panel, interval, low and high.
        """
        inner = self.knots_m[1:-1]
        first = np.searchsorted(inner, origin_m + low, side="right")
        last = np.maximum(np.searchsorted(inner, origin_m + high, side="left"), first)
        panel, rank = ragged_range(last - first + 1)
        interval = first[panel] + rank
        low, high = low[panel], high[panel]
        start, stop = (
            np.clip(self.knots_m[interval + end] - origin_m[panel], low, high) for end in (0, 1)
        )
        is_last = interval == last[panel]
        return panel, interval, np.where(rank == 0, low, start), np.where(is_last, high, stop)

    def __call__(self, interval: np.ndarray, position_m: np.ndarray) -> np.ndarray:
        """I and I' at positions [piece, node], indexed [version, which, piece, node]."""
        x = position_m - self.knots_m[interval, None]
        value, slope, bend, twist = self.coefficients[:, :, interval, None].swapaxes(0, 1)
        highest = twist * x
        mean_bend = bend + highest
        mean_slope = slope + mean_bend * x
        return np.stack([value + mean_slope * x, mean_slope + (mean_bend + highest) * x], axis=1)


def smooth_current(source: Source) -> Spline:
    """The current that the plasma sees. It must vanish at the tips."""
    edges, current_a = source.position_m[::2], source.current_a.astype(complex)
    widths = np.diff(edges)
    left, middle, right = current_a[:-2:2], current_a[1::2], current_a[2::2]
    slope, bend = (
        (4 * middle - 3 * left - right) / widths,
        2 * (left - 2 * middle + right) / widths**2,
    )

    is_node = _is_node(current_a)
    kinks = np.pad(slope[1:] - (slope + 2 * bend * widths)[:-1], 1)
    nodes = edges[is_node]
    owner = locate(nodes, edges[:-1])
    added = _rounding_off(nodes, kinks[is_node])[..., owner]
    arm = _moved(added, edges[:-1] - nodes[owner])
    arm[0, :3] += left, slope, bend
    if source.wire.thick_layers:
        edges, arm = _screened(source, edges, arm)

    mirrored = _moved(arm, np.diff(edges))[..., ::-1] * np.array([1, -1, 1, -1])[:, None]
    return Spline(np.append(-edges[:0:-1], edges), np.dstack([mirrored, arm]))


def _screened(source: Source, edges: np.ndarray, arm: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Through a thick layer: the share that passes unblurred, and the rest from its transform."""
    wire, radius_m = source.wire, source.wire.outer_radius_m
    reach_m = edges[-1] + _BLUR_RADII * radius_m
    grid = np.linspace(0, reach_m, math.ceil(_KNOTS_PER_RADIUS * reach_m / radius_m) + 1)
    # The midpoint rule repeats the current at four times its reach.
    step = math.pi / (2 * reach_m)
    q = np.arange(step / 2, _SCREENED_RADIANS / (radius_m - wire.radius_m), step)
    passed = screening(wire, q, source.medium.frequency_hz)
    spectrum = even_transform(source.position_m, source.current_a, q) * (passed - passed[-1])
    waves = np.cos(grid[:, None] * q) * (step / math.pi)
    blurred = _cubics(grid, waves @ spectrum, waves @ (-q * q * spectrum))

    knots = np.union1d(edges, grid)
    starts = knots[:-1]
    own, cell = locate(edges, starts), locate(grid, starts)
    cubics = _moved(arm[..., own], starts - edges[own]) * (passed[-1] * (starts < edges[-1]))
    cubics[:1] += _moved(blurred[None, :, cell], starts - grid[cell])
    return knots, cubics


def _is_node(current_a: np.ndarray) -> np.ndarray:
    """Which edges are the solver's own. The others only sample a long sinusoidal arc."""
    a, b, c, d, e = (current_a[shift : current_a.size - 4 + shift : 2] for shift in range(5))
    # On one arc, each sample is the same multiple of the sum of its neighbours.
    misfit = np.abs((b + d) * b - (a + c) * c) + np.abs((b + d) * d - (c + e) * c)
    size = np.abs(b) ** 2 + np.abs(c) ** 2 + np.abs(d) ** 2
    return np.pad(misfit > _SAME_ARC * size, 1, constant_values=True)


def _rounding_off(nodes: np.ndarray, kinks: np.ndarray) -> np.ndarray:
    """Both versions of the cubics that cancel these jumps in slope."""
    fine = _curvatures(nodes, kinks)

    # A node that is left out shares its kink between its neighbours.
    odd = np.arange(1, nodes.size - 1, 2)
    before, after = nodes[odd] - nodes[odd - 1], nodes[odd + 1] - nodes[odd]
    shared = kinks.copy()
    shared[odd - 1] += kinks[odd] * after / (before + after)
    shared[odd + 1] += kinks[odd] * before / (before + after)
    wide = np.delete(nodes, odd)
    change = fine - np.interp(nodes, wide, _curvatures(wide, np.delete(shared, odd)))
    lost = before * (change[odd - 1] + 2 * change[odd]) + after * (
        2 * change[odd] + change[odd + 1]
    )
    misses = np.zeros(nodes.size, complex)
    misses[odd] = -lost * before * after / (6 * (before + after))
    return np.array([_cubics(nodes, 0 * misses, fine), _cubics(nodes, misses, change)])


def _curvatures(nodes: np.ndarray, kinks: np.ndarray) -> np.ndarray:
    """The second derivatives of the spline that spreads out the kinks."""
    before, after = np.diff(nodes)[:-1], np.diff(nodes)[1:]
    second = np.zeros(nodes.size, complex)
    for _ in range(_SWEEPS):
        neighbours = before * second[:-2] + after * second[2:]
        second[1:-1] = (3 * kinks[1:-1] - neighbours / 2) / (before + after)
        # The feed's own kink may be real, so the spline only runs out to it.
        second[0] = second[1]
    return second


def _cubics(nodes: np.ndarray, values: np.ndarray, second: np.ndarray) -> np.ndarray:
    widths = np.diff(nodes)
    slope = np.diff(values) / widths - widths * (2 * second[:-1] + second[1:]) / 6
    return np.array([values[:-1], slope, second[:-1] / 2, np.diff(second) / (6 * widths)])


def _moved(cubics: np.ndarray, x: np.ndarray) -> np.ndarray:
    """The same cubics, in powers of the distance from x."""
    value, slope, bend, twist = cubics.swapaxes(0, 1)
    moved_value = value + x * (slope + x * (bend + x * twist))
    moved_slope = slope + x * (2 * bend + 3 * x * twist)
    return np.stack([moved_value, moved_slope, bend + 3 * x * twist, twist], axis=1)
