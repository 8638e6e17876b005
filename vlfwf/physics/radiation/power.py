"""Radiated power: in electromagnetic waves, and in the cone that can reach the ground."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from vlfwf.physics.dielectric import Medium, direction
from vlfwf.physics.panels import gauss, gauss_rule
from vlfwf.physics.radiation.source import Source, current_transform_a_m
from vlfwf.physics.radiation.surface import (
    Geometry,
    Weights,
    follow_current,
    graded_angles,
    merged,
    ring_weights,
)
from vlfwf.physics.radiation.waves import (
    SENSES,
    Lossless,
    collision_fault,
    plane_waves,
    refractive_index,
)

# Gauss's rule of this order follows |Î|² while q times the length moves by this much.
_ORDER = 8
_PANEL_RAD = 14.0
# The ground cone's panels are stretched at both ends, where its rings shrink to nothing.
_CONE_ORDER = 16
# Wires shorter than this, in radians of the shortest electromagnetic wave, share their weights.
_SHORTEST_REACH_RAD = 8.0
# Past some 500 wavelengths these bound the work. The many rings then average their errors.
_MOST_PARTS = 128
_MOST_AZIMUTHS = 1536
_RINGS_AT_ONCE = 96


def electromagnetic_power_w(source: Source) -> float:
    """The power in waves whose n² is at most the largest |eigenvalue| of the tensor.

    It is zero where there are none, and NaN where collisions are too strong for a pattern.
    """
    if collision_fault(source.medium):
        return math.nan
    # An isotropic medium lets the rings go round the wire, where each needs one node.
    theta_deg = 0.0 if source.medium.is_isotropic else source.theta_deg
    return _power_w(source, _electromagnetic_weights(source.medium, _geometry(source, theta_deg)))


def ground_cone_power_w(source: Source, nadir: ArrayLike) -> float:
    """The power in downward wave normals with a horizontal refractive index below 1.

    Only those can leave a level ionosphere, so this bounds what reaches the ground. `nadir` is
    in the wire's frame. NaN where collisions are too strong for a pattern.
    """
    if collision_fault(source.medium):
        return math.nan
    x, y, z = np.asarray(nadir, float).tolist()
    down = math.atan2(math.hypot(x, y), z), math.atan2(y, x)
    return _power_w(source, _cone_weights(source.medium, _geometry(source, source.theta_deg), down))


def _geometry(source: Source, theta_deg: float) -> Geometry:
    """The reach goes up in steps of √2, so that a sweep of lengths finds its weights again."""
    medium, radius_m = Lossless.of(source.medium), source.wire.outer_radius_m
    shortest_m = _SHORTEST_REACH_RAD / (medium.k0_per_m * math.sqrt(medium.limit))
    steps = math.ceil(2 * math.log2((source.wire.length_m + 2 * radius_m) / shortest_m))
    return Geometry(direction(theta_deg), radius_m, shortest_m * 2 ** (max(steps, 0) / 2))


def _power_w(source: Source, weights: Weights) -> float:
    if not weights.q_per_m.size:
        return 0.0
    squared = np.abs(current_transform_a_m(source, weights.q_per_m)) ** 2
    return max(float(weights.ohm_per_m2 @ squared), 0.0)


@lru_cache(maxsize=64)
def _electromagnetic_weights(lossy: Medium, geometry: Geometry) -> Weights:
    medium = Lossless.of(lossy)
    cone, coupling = medium.cone_rad, medium.coupling_rad
    panels = []
    for sense in SENSES:
        start, stop = medium.electromagnetic_span_rad(sense)
        # A cone within the span belongs to the other mode.
        is_crossed = cone.imag == 0 and start < cone.real < stop
        edges = graded_angles(coupling if is_crossed else [cone, *coupling], start, stop)
        panels += [(sense, low, high) for low, high in pairwise(edges)]
    if not panels:
        return merged([])
    senses, low, high = follow_current(
        medium, geometry, np.array(panels).T, _PANEL_RAD, _MOST_PARTS
    )
    polar, widths = gauss_rule(low, high, _ORDER)
    return merged(_whole_rings(medium, geometry, senses.repeat(_ORDER), polar, widths))


def _whole_rings(
    medium: Lossless, geometry: Geometry, senses: np.ndarray, polar: np.ndarray, widths: np.ndarray
) -> Iterator[Weights]:
    """The midpoint rule on half of each ring. Symmetry gives the other three quarters."""
    for start in range(0, senses.size, _RINGS_AT_ONCE):
        rings = np.s_[start : start + _RINGS_AT_ONCE, None]
        angle = polar.ravel()[rings]
        waves = plane_waves(medium, senses[rings], np.sin(angle), np.cos(angle))
        radians = _swing_rad(medium, geometry, waves.index * waves.sin)
        # The harmonics round a ring are Bessel functions, which die just past their argument.
        count = min(math.ceil(radians / 2 + 2 * radians ** (1 / 3)) + 2, _MOST_AZIMUTHS)
        cos_azimuth = np.cos((np.arange(count) + 0.5) * (math.pi / count))
        solid_angle = waves.sin * widths.ravel()[rings] * (4 * math.pi / count)
        yield ring_weights(medium, geometry, waves, cos_azimuth, solid_angle)


def _swing_rad(medium: Lossless, geometry: Geometry, index_across: np.ndarray) -> float:
    """How far q·reach strays from its mean, on the widest of these rings."""
    return float(index_across.max()) * medium.k0_per_m * geometry.wire[0] * geometry.reach_m


@lru_cache(maxsize=64)
def _cone_weights(lossy: Medium, geometry: Geometry, down: tuple[float, float]) -> Weights:
    """`down` is the nadir's polar angle and azimuth. Each ring has one arc within the cone."""
    medium = Lossless.of(lossy)
    edges = np.array(_cone_edges(medium, down[0]))
    panels = np.array(
        [np.repeat(SENSES, edges.size - 1), np.tile(edges[:-1], 2), np.tile(edges[1:], 2)]
    )
    middle = (panels[1] + panels[2]) / 2
    sin, cos = np.sin(middle), np.cos(middle)
    index = refractive_index(medium, panels[0], sin, cos)
    panels = panels[:, _half_arc_rad(index, sin, cos, down[0]) > 0]
    if not panels.size:
        return merged([])
    senses, low, high = follow_current(medium, geometry, panels, _PANEL_RAD, _MOST_PARTS)
    nodes, weights = gauss(_CONE_ORDER)
    half_width = (high - low)[:, None] / 2
    polar = (low[:, None] + half_width * (1 + np.sin(nodes * math.pi / 2))).ravel()
    widths = (half_width * weights * np.cos(nodes * math.pi / 2) * math.pi / 2).ravel()
    senses = senses.repeat(_CONE_ORDER)

    pieces = []
    for start in range(0, senses.size, _RINGS_AT_ONCE):
        rings = np.s_[start : start + _RINGS_AT_ONCE, None]
        waves = plane_waves(medium, senses[rings], np.sin(polar[rings]), np.cos(polar[rings]))
        half_arc = _half_arc_rad(waves.index, waves.sin, waves.cos, down[0])
        radians = 2 * _swing_rad(medium, geometry, waves.index * waves.sin * half_arc)
        parts = min(int(radians / _PANEL_RAD + half_arc.max()) + 1, _MOST_AZIMUTHS // _ORDER)
        ends = np.linspace(-1, 1, parts + 1)
        across, shares = (part.ravel() for part in gauss_rule(ends[:-1], ends[1:], _ORDER))
        solid_angle = waves.sin * widths[rings] * half_arc * shares
        cos_azimuth = np.cos(down[1] + half_arc * across)
        pieces.append(ring_weights(medium, geometry, waves, cos_azimuth, solid_angle))
    return merged(pieces)


def _half_arc_rad(
    index: np.ndarray, sin: np.ndarray, cos: np.ndarray, down_rad: float
) -> np.ndarray:
    """Half the azimuth that each ring spends in the ground cone."""
    least_cosine = np.sqrt(1 - 1 / np.maximum(index, 1) ** 2)
    cosine = (least_cosine - cos * math.cos(down_rad)) / (sin * math.sin(down_rad) + 1e-300)
    return np.arccos(np.clip(cosine, -1, 1)) * (index > 0)


def _cone_edges(medium: Lossless, down_rad: float) -> list[float]:
    """Panels from 0 to π in ψ, with an edge wherever a ring's arc opens or closes.

    That happens in the plane of the field and the nadir: where the horizontal index is 1, which
    is Booker's quartic in the vertical index, or where the wave normal is level.
    """
    sin, cos = math.sin(down_rad), math.cos(down_rad)
    squared, along = np.array([1, 0, 1]), np.array([cos * cos, -2 * sin * cos, sin * sin])
    quartic = np.convolve(squared, medium.s * squared + (medium.p - medium.s) * along)
    quartic[2:] -= (medium.rl + medium.p * medium.s) * squared + medium.linear * along
    quartic[4] += medium.p * medium.rl
    # A complex root's real part marks where an arc nearly closes.
    turns = [down_rad + math.atan2(1, root.real) for root in np.roots(quartic).tolist()]
    turns += [down_rad + math.pi / 2, medium.angle_of_index(1).real, medium.cone_rad.real]
    folded = {abs(math.remainder(turn, math.pi)) for turn in turns}
    half = folded.union(graded_angles([medium.cone_rad, *medium.coupling_rad], 0, math.pi / 2))
    return sorted(half | {math.pi - edge for edge in half})
