"""Meshes on one arm of the wire, from the feed to the tip. Each is solved with its midpoints."""

import math
from dataclasses import dataclass

import numpy as np

from vlfwf.errors import ModelError
from vlfwf.physics.panels import graded_edges, split_edges
from vlfwf.physics.wire import Wire

# With their midpoints, this many keep the dense matrices of one case under 1 GB.
MOST_INTERVALS = 1400
# A sinusoidal arc must stay well short of half a period.
_LONGEST_ARC_RAD = 2.4


@dataclass(frozen=True)
class RippleMesh:
    """`unresolved` is the relative error from the ripples that were left out. `cancellation` is
    how far the errors of single intervals may be trusted to cancel each other."""

    edges: np.ndarray
    unresolved: float
    cancellation: float


def arc_wavenumber_per_m(wave: complex, length_m: float) -> float:
    """Arcs at the principal wave's own wavenumber follow it without phase error, however far."""
    wavelengths = wave.real * length_m / (2 * math.pi)
    most = 0.9 * MOST_INTERVALS * _LONGEST_ARC_RAD / math.pi
    if wavelengths < most:
        return wave.real
    if abs(wave.imag) * length_m > 10:
        return 0.0
    raise ModelError(
        f"wire too long: it carries {wavelengths:.0f} wavelengths, and the mesh can hold {most:.0f}"
    )


def first_mesh(wire: Wire, cone_slopes: np.ndarray, kappa: float, tolerance: float) -> np.ndarray:
    """Graded toward the edge of the gap and the tip, where the charge changes fastest.

    A resonance cone carries the gap's field across the wire, to a spot that can be as narrow as
    the gap. No midpoint might notice it, so the mesh is graded toward that too.
    """
    tip, edge = wire.length_m / 2, wire.gap_m / 2
    spots = 2 * wire.outer_radius_m * cone_slopes
    distance, blur = np.abs(spots.real), np.abs(spots.imag)
    spots = distance + 1j * np.maximum(np.maximum(blur, edge), distance / 30)
    ends = [edge + 0.4j * edge, tip + 1j * tip * min(tolerance, 0.01)]
    sharp = np.append(spots[spots.imag < distance / 2], ends)
    mesh = np.append(graded_edges(sharp, 0, edge)[:-1], graded_edges(sharp, edge, tip))
    # In the gap the current is not a free wave, so arcs must be shorter there, if there is room.
    radians = np.diff(mesh) * kappa / _LONGEST_ARC_RAD
    finer = np.where(mesh[1:] <= edge, 4 * radians, radians)
    return split_edges(mesh, finer if finer.sum() < MOST_INTERVALS else radians)


def resolve_ripples(
    mesh: np.ndarray, waves: np.ndarray, shares: np.ndarray, tolerance: float
) -> RippleMesh:
    """Resolve each wave for as far as its echo would matter.

    `shares` holds each wave's part of the admittance on an endless wire.
    """
    arm_m, widths = mesh[-1], np.diff(mesh)
    decay = 2 * np.abs(waves.imag) + 1e-300
    echoes = np.exp(-decay * arm_m)
    # A wave that comes back undamped can resonate, and count for ten times as much.
    strengths = shares / np.maximum(0.1, 1 - echoes)
    reaches = np.log(np.maximum(5 * strengths / tolerance, 1)) / decay
    # About a radian to each interval: more for a weak wave, less for a strong one or for an echo
    # that must arrive in phase.
    affordable = (0.6 * MOST_INTERVALS / (waves.real * np.clip(reaches, 1e-9, arm_m))) ** 2
    for_strength = np.maximum(
        np.clip(strengths / (12 * tolerance), 0.4, 1.3),
        np.minimum(strengths / (100 * tolerance), affordable),
    )
    for_phase = waves.real * arm_m * echoes / 30
    densities = waves.real * np.sqrt(np.minimum(np.maximum(for_strength, for_phase), 100))

    per_m, unresolved, resolved_echoes = np.zeros(widths.size), 0.0, []
    for strength, reach, density, echo in zip(strengths, reaches, densities, echoes, strict=True):
        denser = np.where(mesh[:-1] < reach, np.maximum(per_m, density), per_m)
        if strength > tolerance / 3 and denser @ widths < 0.7 * MOST_INTERVALS:
            if (denser * widths).max() > 4:
                resolved_echoes.append(echo)
            per_m = denser
        else:
            unresolved = max(unresolved, float(strength))
    # The errors on a damped ripple turn with its phase, and truly cancel.
    cancellation = 3 - 2 * max(resolved_echoes, default=1)
    return RippleMesh(split_edges(mesh, per_m * widths), unresolved, float(cancellation))


def refine(mesh: np.ndarray, shares: np.ndarray, goal: float) -> np.ndarray:
    """Cut intervals so that the error, falling as the square of their width, is spread evenly."""
    weights = np.cbrt(shares)
    ideal = np.minimum(weights * math.sqrt(weights.sum() / (0.6 * goal)), 8)
    ideal[shares.argmax()] = max(2, ideal[shares.argmax()])
    while (parts := np.maximum(np.round(ideal), 1)).sum() > MOST_INTERVALS:
        ideal *= 0.9
        # A mesh that is full stops, unless a few more intervals would still halve the error.
        if shares[ideal >= 1.5].sum() < shares.sum() / 2:
            return mesh
    # The tip's error falls only as its width, so it is cut geometrically.
    tip_cuts = int(np.clip(math.log(shares[-1] / (0.1 * goal) + 1e-300, 3) + 1, 0, 4))
    parts[-1] = 1
    cuts = mesh[-1] - (mesh[-1] - mesh[-2]) / 3.0 ** np.arange(1, tip_cuts + 1)
    return np.concatenate([split_edges(mesh, parts)[:-1], cuts, mesh[-1:]])
