"""`moments`: the tube kernel on a mesh that is refined until the impedance settles.

Every mesh is solved twice, with and without its midpoints. What each midpoint adds estimates
the error and shows where to refine.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from vlfwf.errors import ModelError
from vlfwf.physics.dielectric import Medium
from vlfwf.physics.kernel.table import Kernel, ohms_per_kernel_unit
from vlfwf.physics.matrix.guided_waves import principal_wave_per_m, ripples
from vlfwf.physics.matrix.reaction import Reaction, arc, integrate_kernel, slope_jumps
from vlfwf.physics.matrix.system import System, with_midpoints
from vlfwf.physics.panels import graded_edges, locate, split_edges
from vlfwf.physics.wire import Wire, series_load

# Keeps the dense matrices of one case under 1 GB in all.
MAX_UNKNOWNS = 2800
MAX_REFINEMENTS = 16
# A sinusoidal arc must stay well short of half a period.
_LONGEST_ARC_RAD = 2.4


@dataclass(frozen=True)
class _Solution:
    """One mesh, condensed onto the nodes in the gap, and its current for 1 V."""

    matrix: np.ndarray
    feed: np.ndarray
    basis: np.ndarray
    current: np.ndarray
    admittance: complex
    self_reaction: np.ndarray


@dataclass(frozen=True)
class _Level:
    """A mesh solved with and without its midpoints, and the relative error of the former."""

    reaction: Reaction
    mesh: np.ndarray
    fine: _Solution
    coarse: _Solution
    error: float
    shares: np.ndarray

    @cached_property
    def kernel_error(self) -> float:
        """The first-order effect of the kernel's own error on the impedance."""
        jumps = slope_jumps(self.mesh, self.reaction.kappa_per_m, self.coarse.current)
        change = jumps @ self.reaction.between(self.mesh, of_error=True) @ jumps
        return float(abs(change / self.coarse.admittance))


def moments_system(medium: Medium, kernel: Kernel, wire: Wire, tolerance: float) -> System:
    """The system of a tube with a uniform field across its gap.

    Only the nodes in the gap are driven. So each basis function is one such node together with
    the current that it induces on the rest of the wire, and the matrix stays small.
    """
    ohms = ohms_per_kernel_unit(medium)
    charge_load, series = series_load(wire, medium.omega_rad_s)
    load = charge_load / ohms, series / ohms
    kappa = _arc_wavenumber_per_m(principal_wave_per_m(kernel, load), wire.length_m)
    potentials = kernel.up_to(wire.length_m)
    reaction = integrate_kernel(potentials, load, kappa)

    mesh = _first_mesh(wire, kappa, tolerance)
    level = _solve_level(reaction, mesh, wire.gap_m)
    waves, admittances = ripples(kernel, load, wire.gap_m)
    others = np.abs(waves.real - kappa) > 0.2 * kappa
    strengths = admittances[others] / abs(level.fine.admittance)
    mesh, unresolved = _resolve_ripples(mesh, waves[others], strengths, tolerance)

    for _ in range(MAX_REFINEMENTS):
        if mesh.size != level.mesh.size:
            level = _solve_level(reaction, mesh, wire.gap_m)
        # The kernel's error matters, and is worth its cost, only once the mesh is nearly done.
        known = kernel.accuracy + unresolved
        if level.error < tolerance:
            known += level.kernel_error
        goal = tolerance - known if known < 0.7 * tolerance else tolerance
        if level.error <= goal:
            break
        mesh = _refine(mesh, level.shares, goal)
        if mesh.size == level.mesh.size:
            break

    fine, nodes = level.fine, with_midpoints(level.mesh)
    kernel_error = kernel.accuracy + level.kernel_error
    error = level.error + kernel_error + unresolved
    matrix = ohms * fine.matrix
    into_plasma = matrix.real
    if series.real:
        # Found on its own, since it can be a tiny part of the input power.
        unloaded = integrate_kernel(potentials, (0j, 0j), kappa).between(nodes)
        jumps = slope_jumps(nodes, kappa, fine.basis.T)
        into_plasma = jumps.conj().T @ (ohms * unloaded).real @ jumps
    position_m, basis = _sample(nodes, kappa, fine.basis)
    return System(
        matrix, into_plasma, fine.feed, position_m, basis, np.empty((0, 0)), error, kernel_error
    )


def _arc_wavenumber_per_m(wave: complex, length_m: float) -> float:
    """Arcs at the principal wave's own wavenumber follow it without phase error, however far."""
    if wave.real * length_m / _LONGEST_ARC_RAD < 0.9 * MAX_UNKNOWNS:
        return wave.real
    if abs(wave.imag) * length_m > 10:
        return 0.0
    raise ModelError(
        f"wire too long: it carries {wave.real * length_m / (2 * math.pi):.0f} wavelengths, "
        f"and the mesh can hold {0.9 * MAX_UNKNOWNS * _LONGEST_ARC_RAD / (2 * math.pi):.0f}"
    )


def _first_mesh(wire: Wire, kappa: float, tolerance: float) -> np.ndarray:
    """Graded toward the edge of the gap and the tip, where the charge changes fastest."""
    tip, edge = wire.length_m / 2, wire.gap_m / 2
    sharp = np.array([edge + 0.4j * min(edge, tip - edge), tip + 1j * tip * min(tolerance, 0.01)])
    mesh = np.append(graded_edges(sharp, 0, edge)[:-1], graded_edges(sharp, edge, tip))
    # In the gap the current is not a free wave, and arcs have no advantage.
    arcs_rad = np.where(mesh[1:] <= edge, _LONGEST_ARC_RAD / 4, _LONGEST_ARC_RAD)
    return split_edges(mesh, np.diff(mesh) * kappa / arcs_rad)


def _resolve_ripples(
    mesh: np.ndarray, waves: np.ndarray, strengths: np.ndarray, tolerance: float
) -> tuple[np.ndarray, float]:
    """Resolve each wave for as far as its echo would matter. Also returns what was left out."""
    reaches = np.log(np.maximum(5 * strengths / tolerance, 1)) / (2 * np.abs(waves.imag) + 1e-300)
    intervals_per_m = np.zeros(mesh.size - 1)
    unresolved = 0.0
    for wave, strength, reach in zip(waves, strengths, reaches, strict=True):
        denser = np.where(
            mesh[:-1] < reach, np.maximum(intervals_per_m, wave.real), intervals_per_m
        )
        if strength > tolerance / 3 and denser @ np.diff(mesh) < MAX_UNKNOWNS // 3:
            intervals_per_m = denser
        else:
            unresolved = max(unresolved, float(strength))
    return split_edges(mesh, intervals_per_m * np.diff(mesh)), unresolved


def _solve_level(reaction: Reaction, mesh: np.ndarray, gap_m: float) -> _Level:
    nodes, kappa = with_midpoints(mesh), reaction.kappa_per_m
    between = reaction.between(nodes)
    fine = _solve(between, nodes, kappa, gap_m)
    coarse = _solve(between[::2, ::2], mesh, kappa, gap_m)
    shares = _error_shares(fine, nodes, kappa)
    # The shares of a ripple rotate and truly cancel; the last term guards against chance.
    error = max(
        abs(coarse.admittance / fine.admittance - 1) / 2,
        abs(shares.sum()),
        np.abs(shares).sum() / 3,
    )
    sizes = np.abs(shares) + 1e-300
    return _Level(reaction, mesh, fine, coarse, float(error), sizes * error / sizes.sum())


def _solve(between: np.ndarray, nodes: np.ndarray, kappa: float, gap_m: float) -> _Solution:
    matrix = slope_jumps(nodes, kappa, slope_jumps(nodes, kappa, between).T.copy())[:-1, :-1]
    driven = int(np.abs(nodes - gap_m / 2).argmin()) + 1
    half_widths = np.diff(nodes[:driven]) / 2
    areas = arc(kappa, half_widths) / np.cos(kappa * half_widths)
    feed = (np.append(areas, 0) + np.append(0, areas)) * 2 / gap_m

    induced = -np.linalg.solve(matrix[driven:, driven:], matrix[driven:, :driven])
    condensed = matrix[:driven, :driven] + matrix[:driven, driven:] @ induced
    basis = np.vstack([np.eye(driven), induced, np.zeros(driven)]).T
    amplitudes = np.linalg.solve(condensed, feed)
    return _Solution(
        condensed, feed, basis, amplitudes @ basis, feed @ amplitudes, matrix.diagonal().copy()
    )


def _error_shares(fine: _Solution, nodes: np.ndarray, kappa: float) -> np.ndarray:
    """Each interval's part of the relative error.

    Halving an interval leaves a third of what it gained, or all of it at the singular tip.
    """
    current = fine.current
    without_midpoint = (current[:-2:2] + current[2::2]) / (2 * np.cos(kappa * np.diff(nodes)[::2]))
    gain = (current[1::2] - without_midpoint) ** 2 * fine.self_reaction[1::2]
    gain[:-1] /= 2
    gain[-1] *= 2
    return gain / fine.admittance


def _refine(mesh: np.ndarray, shares: np.ndarray, goal: float) -> np.ndarray:
    """Cut intervals so that the error, falling as the square of their width, is spread evenly."""
    weights = np.cbrt(shares)
    ideal = np.minimum(weights * math.sqrt(weights.sum() / (0.6 * goal)), 8)
    ideal[shares.argmax()] = max(2, ideal[shares.argmax()])
    while (parts := np.maximum(np.round(ideal), 1)).sum() > MAX_UNKNOWNS // 2:
        ideal *= 0.9
        # A mesh that is full stops, unless a few more intervals would still halve the error.
        if shares[ideal >= 1.5].sum() < shares.sum() / 2:
            return mesh
    # The tip's error falls only as its width, so it is cut geometrically.
    tip_cuts = int(np.clip(math.log(shares[-1] / (0.1 * goal) + 1e-300, 3) + 1, 0, 4))
    parts[-1] = 1
    cuts = mesh[-1] - (mesh[-1] - mesh[-2]) / 3.0 ** np.arange(1, tip_cuts + 1)
    return np.concatenate([split_edges(mesh, parts)[:-1], cuts, mesh[-1:]])


def _sample(nodes: np.ndarray, kappa: float, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The arcs through `values`, at points close enough to plot and to integrate."""
    points = with_midpoints(split_edges(nodes, np.diff(nodes) * kappa / 0.2))
    left = locate(nodes, points)
    rising, falling = arc(kappa, points - nodes[left]), arc(kappa, nodes[left + 1] - points)
    sampled = values[:, left] * falling + values[:, left + 1] * rising
    return points, sampled / arc(kappa, np.diff(nodes)[left])
