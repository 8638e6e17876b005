"""A solved dipole at its drive, and as a source of radiation."""

from vlfwf.chain.antennas.driven import DrivenAntenna, high_voltage_doubt, unless_in_doubt
from vlfwf.chain.inputs import Inputs
from vlfwf.chain.problem import problem_of
from vlfwf.chain.stages.dielectric import Dielectric
from vlfwf.physics import ratings
from vlfwf.physics.coefficients import Current
from vlfwf.physics.impedance import at_the_feed
from vlfwf.physics.limits import convergence_doubt
from vlfwf.physics.matrix.system import SolvedSheath
from vlfwf.physics.problem import Problem
from vlfwf.physics.radiation.dipole import DipoleSource


def driven_dipole(
    inputs: Inputs, dielectric: Dielectric, current: Current, sheath: SolvedSheath | None
) -> DrivenAntenna:
    problem, plasma = problem_of(inputs, dielectric, sheath), dielectric.environment
    feed = at_the_feed(problem, current)
    at_target_ohm, error, doubts = feed.impedance_ohm, current.relative_error, [current.doubt]
    too_high = high_voltage_doubt(feed, dielectric)
    if sheath:
        # Imported here, since jobs without a sheath need no solver.
        from vlfwf.chain.sheath_plasma import sheath_plasma_of
        from vlfwf.physics.sheath.operating_point import InSheath

        solved = InSheath(problem, sheath_plasma_of(dielectric), sheath, current)
        error += solved.inconsistency
        doubts = [sheath.sheath_doubt, convergence_doubt(error, problem.tolerance) or current.doubt]
        at_target_ohm, doubt = solved.required(inputs.target_power_w)
        at_target_ohm = unless_in_doubt(at_target_ohm, [doubt], [*doubts, too_high])
    doubts += [
        too_high,
        ratings.dipole_insulation_doubt(problem, current),
        ratings.debye_doubt(
            problem.wire.length_m, plasma.electron_density_m3, plasma.electron_temperature_k
        ),
    ]
    source = dipole_source(problem, current)
    return DrivenAntenna(feed, source, at_target_ohm, current.limited_by, error, doubts)


def dipole_source(problem: Problem, current: Current) -> DipoleSource:
    return DipoleSource(
        problem.medium, problem.theta_deg, problem.wire, current.position_m, current.current_a
    )
