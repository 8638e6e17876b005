"""`moments`: the tube kernel on a mesh that is refined until the impedance settles."""

import numpy as np

from vlfwf.physics.kernel.table import Kernel, ohms_per_kernel_unit
from vlfwf.physics.matrix.levels import converge, sample
from vlfwf.physics.matrix.reaction import integrate_kernel, slope_jumps
from vlfwf.physics.matrix.system import System
from vlfwf.physics.problem import Problem
from vlfwf.physics.wire import series_load


def moments_system(problem: Problem, kernel: Kernel) -> System:
    """The system of a tube with a uniform field across its gap.

    Only the nodes in the gap are driven. So each basis function is one such node together with
    the current that it induces on the rest of the wire, and the matrix stays small.
    """
    medium, wire = problem.medium, problem.wire
    ohms = ohms_per_kernel_unit(medium)
    charge_load, series = series_load(wire, medium.omega_rad_s)
    level, error = converge(problem, kernel, (charge_load / ohms, series / ohms))
    fine, nodes, kappa = level.fine, level.nodes, level.reaction.kappa_per_m

    matrix = ohms * fine.matrix
    into_plasma = matrix.real
    if series.real:
        # Found on its own, since it can be a tiny part of the input power.
        unloaded = integrate_kernel(kernel.up_to(wire.length_m), (0j, 0j), kappa).between(nodes)
        jumps = slope_jumps(nodes, kappa, fine.basis.T)
        into_plasma = jumps.conj().T @ (ohms * unloaded).real @ jumps
    position_m, basis = sample(nodes, kappa, fine.basis)
    kernel_error = kernel.accuracy + level.kernel_error
    return System(
        matrix_ohm=matrix,
        plasma_resistance_ohm=into_plasma,
        feed=fine.feed,
        position_m=position_m,
        basis=basis,
        to_paper_terms=np.empty((0, 0)),
        relative_error=error + kernel_error,
        kernel_error=kernel_error,
    )
