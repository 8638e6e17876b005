"""`moments`: the tube kernel on a mesh that is refined until the impedance settles."""

from dataclasses import replace

import numpy as np

from vlfwf.physics.kernel.layers import layers_kernel, loss_potentials, with_layers
from vlfwf.physics.kernel.table import Kernel, ohms_per_kernel_unit
from vlfwf.physics.limits import has_wide_layers, wide_layer_doubt
from vlfwf.physics.matrix.levels import converge, sample
from vlfwf.physics.matrix.reaction import arc, integrate_kernel, slope_jumps
from vlfwf.physics.matrix.system import System
from vlfwf.physics.panels import Piecewise
from vlfwf.physics.problem import Problem
from vlfwf.physics.wire import series_load

# With a sheath, the mesh gets this fraction of the tolerance and the sheath's search the rest.
_MESH_SHARE_WITH_SHEATH = 0.6


def moments_system(problem: Problem, kernel: Kernel) -> System:
    """The system of a tube with a uniform field across its gap.

    A drive only scales the current, so the converged mesh is reduced to one basis function: its
    solution for a feed current of 1 A. The matrix is then the input impedance.
    """
    medium, wire = problem.medium, problem.wire
    ohms = ohms_per_kernel_unit(medium)
    charge_load, series = series_load(wire, medium.omega_rad_s)
    whole, own = kernel, None
    if layers := wire.thick_layers:
        own = layers_kernel(layers, medium.frequency_hz, wire.length_m, problem.tolerance)
        whole = with_layers(kernel, own, problem.tube, wire.sheath_loss)
    aim = problem.tolerance * (_MESH_SHARE_WITH_SHEATH if wire.sheath else 1)
    load = charge_load / ohms, series / ohms
    level, error = converge(replace(problem, tolerance=aim), whole, load)
    kappa, current = level.reaction.kappa_per_m, level.fine.current / level.fine.admittance
    impedance, jumps = ohms / level.fine.admittance, slope_jumps(level.nodes, kappa, current)

    def reaction_ohm(potentials: Piecewise) -> np.ndarray:
        without_errors = replace(potentials, coefficients=potentials.coefficients[:2])
        return ohms * integrate_kernel(without_errors, (0j, 0j), kappa).between(level.nodes)

    into_plasma, into_sheath = impedance.real, 0.0
    doubt, is_wide = None, has_wide_layers(problem)
    if series.real or wire.sheath_loss or is_wide:
        # The plasma's power can be a tiny part of the input, so it is not found by subtraction.
        plasma = reaction_ohm(kernel.up_to(wire.length_m))
        into_plasma = (jumps.conj() @ plasma.real @ jumps).real
        if is_wide:
            doubt = wide_layer_doubt(problem, float(abs(jumps @ plasma @ jumps / impedance)))
    if wire.sheath_loss:
        into_sheath = charge_load.real * _squared_slope(level.nodes, kappa, current)
        if own:
            ions = reaction_ohm(loss_potentials(own, wire.sheath_loss))
            into_sheath += (jumps.conj() @ ions.real @ jumps).real
    position_m, basis = sample(level.nodes, kappa, current)
    kernel_error = kernel.accuracy + level.kernel_error
    return System(
        matrix_ohm=np.array([[impedance]]),
        plasma_resistance_ohm=np.array([[into_plasma]]),
        feed=np.ones(1),
        position_m=position_m,
        basis=basis[None],
        relative_error=error + kernel_error,
        kernel_error=kernel_error,
        doubt=doubt,
        sheath_resistance_ohm=np.array([[into_sheath]]),
    )


def _squared_slope(nodes_m: np.ndarray, kappa: float, current: np.ndarray) -> float:
    """∫ |dI/ds|² over both arms, from the even and the odd part of the arcs on each interval."""
    half_widths = np.diff(nodes_m) / 2
    overlap = arc(kappa, 2 * half_widths) / 2
    even = kappa * np.abs(current[1:] + current[:-1]) / np.cos(kappa * half_widths)
    odd = np.abs(np.diff(current)) / arc(kappa, half_widths)
    return float(even**2 @ (half_widths - overlap) + odd**2 @ (half_widths + overlap)) / 2
