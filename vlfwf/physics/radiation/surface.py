"""Quadrature over the surface of wave normals, condensed to weights on q along the wire.

The surface is cut into rings about the field. The weights depend on the current only through
`reach_m`, a bound on the wire's length, which sets how fast |Î(q)|² can vary.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import legendre
from scipy import special

from vlfwf.physics.panels import gauss, ragged_range, to_coefficients
from vlfwf.physics.radiation.waves import Lossless, Waves, refractive_index

# Singularities stay outside the ellipse on a panel's ends that is this many panels long.
_ELLIPSE = 1.5
_NARROWEST_RAD = 1e-11
# Samples on a panel, to measure how far q moves along it.
_SAMPLES = np.linspace(0, 1, 9)
# |Î|² is a polynomial of this order, to 2e-6, while q times the length moves by this much.
_Q_ORDER = 16
_Q_PANEL_RAD = 12.0
# Nodes reach those polynomials through a fine grid, on which |Î|² is linear to 5e-5.
_Q_CELLS = 512


@dataclass(frozen=True)
class Geometry:
    """sin θ and cos θ of the wire, its outer radius, and a length that it does not exceed."""

    wire: tuple[float, float]
    radius_m: float
    reach_m: float


@dataclass(frozen=True)
class Weights:
    """The power is the sum of `ohm_per_m2` |Î(q)|²."""

    q_per_m: np.ndarray
    ohm_per_m2: np.ndarray


def graded_angles(singularities: Sequence[complex], start: float, stop: float) -> list[float]:
    """Edges of the widest panels that keep clear of the singularities.

    `panels.graded_edges` would take ten times as long, for so few.
    """
    edges = [start]
    while (edge := edges[-1]) < stop:
        room = min(
            (_ELLIPSE * abs(point - edge) - (point.real - edge) for point in singularities),
            default=math.inf,
        )
        edges.append(min(edge + max(2 * room / (_ELLIPSE**2 - 1), _NARROWEST_RAD), stop))
    return edges


def follow_current(
    medium: Lossless, geometry: Geometry, panels: np.ndarray, step_rad: float, most_parts: int
) -> np.ndarray:
    """Cut panels, the columns of (sense, low ψ, high ψ), so that q·reach moves by equal steps."""
    sense, low, high = panels[:, :, None]
    polar = low + (high - low) * _SAMPLES
    sin, cos = np.sin(polar), np.cos(polar)
    radians = refractive_index(medium, sense, sin, cos) * (medium.k0_per_m * geometry.reach_m)
    across, along = radians * sin, radians * cos
    # The tube's own factor varies with both parts of k, at any angle.
    tube = 2 * geometry.radius_m / geometry.reach_m
    moves = (geometry.wire[0] + tube) * np.abs(across[:, 1:] - across[:, :-1])
    moves += (abs(geometry.wire[1]) + tube) * np.abs(along[:, 1:] - along[:, :-1])
    totals = moves.sum(axis=1)
    if totals.max() <= step_rad:
        return panels
    parts = np.minimum(totals // step_rad + 1, most_parts).astype(int)
    # Each panel's progress runs from 2i to 2i + 1, so that one interpolation serves them all.
    progress = np.zeros(polar.shape)
    progress[:, 1:] = np.cumsum(moves + 1e-9, axis=1)
    progress = progress / progress[:, -1:] + 2 * np.arange(parts.size)[:, None]
    parent, rank = ragged_range(parts)
    ends = 2 * parent + (rank + np.array([[0], [1]])) / parts[parent]
    return np.vstack([panels[0, parent], np.interp(ends, progress.ravel(), polar.ravel())])


def ring_weights(
    medium: Lossless,
    geometry: Geometry,
    waves: Waves,
    cos_azimuth: np.ndarray,
    solid_angle_sr: np.ndarray,
) -> Weights:
    """The weights of wave normals, indexed [ring, azimuth], that each stand for a solid angle."""
    k = medium.k0_per_m * waves.index
    along = waves.along(geometry.wire, cos_azimuth)
    tube = special.j0(k * geometry.radius_m * np.sqrt(np.abs(1 - along * along)))
    strength = medium.intensity_ohm_per_m2 * waves.index * solid_angle_sr
    ohms = strength * waves.coupling(geometry.wire, cos_azimuth) * tube * tube
    return _condensed(np.abs(k * along).ravel(), ohms.ravel(), _Q_PANEL_RAD / geometry.reach_m)


def merged(pieces: Iterable[Weights]) -> Weights:
    """The sum of several sets of weights."""
    first, *others = [*pieces] or [Weights(np.empty(0), np.empty(0))]
    if not others:
        return first
    q, place = np.unique(
        np.concatenate([piece.q_per_m for piece in (first, *others)]), return_inverse=True
    )
    ohms = np.concatenate([piece.ohm_per_m2 for piece in (first, *others)])
    return Weights(q, np.bincount(place, ohms))


def _condensed(q: np.ndarray, ohms: np.ndarray, width: float) -> Weights:
    """Equivalent weights at the Gauss nodes of equal panels in q, if those are fewer."""
    first, last = int(q.min() / width), int(q.max() / width)
    count = last - first + 1
    if count * _Q_ORDER >= q.size:
        return Weights(q, ohms)
    place = (q / width - first) * _Q_CELLS
    cell = place.astype(int)
    upper = np.bincount(cell, ohms * (place - cell), count * _Q_CELLS).reshape(count, -1)
    lower = np.bincount(cell, ohms, count * _Q_CELLS).reshape(count, -1) - upper
    shares = _cell_shares()
    nodes = np.arange(first, last + 1)[:, None] + (1 + gauss(_Q_ORDER)[0]) / 2
    return Weights(width * nodes.ravel(), (lower @ shares[:-1] + upper @ shares[1:]).ravel())


@cache
def _cell_shares() -> np.ndarray:
    """Lagrange's polynomials of a panel's Gauss nodes, at the edges of its cells."""
    polynomials = legendre.legvander(np.linspace(-1, 1, _Q_CELLS + 1), _Q_ORDER - 1)
    return polynomials @ to_coefficients(np.eye(_Q_ORDER)).T
