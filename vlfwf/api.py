"""One case, through the same functions that the workflow's steps call."""

import warnings
from typing import cast

from vlfwf.errors import AccuracyWarning, InputError
from vlfwf.geospace.environment import resolve_environment, species_of
from vlfwf.physics.coefficients import solve_current
from vlfwf.physics.dielectric import dielectric_tensor
from vlfwf.physics.drive import Drive
from vlfwf.physics.impedance import Result, evaluate
from vlfwf.physics.kernel.routes import build_kernel
from vlfwf.physics.matrix.assembly import build_system, wants_finer_kernel
from vlfwf.physics.methods import METHODS
from vlfwf.physics.problem import Problem
from vlfwf.physics.wire import Wire
from vlfwf.study.antenna import Antenna, check_options
from vlfwf.study.model import DEFAULT_TOLERANCE, Case, Method
from vlfwf.study.plasma import Plasma, describe_plasma, plasma_notices


def solve(
    plasma: Plasma,
    antenna: Antenna,
    frequency_hz: float,
    theta_deg: float,
    method: str = "moments",
    *,
    tolerance: float = DEFAULT_TOLERANCE,
    drive_v: float = 1.0,
    target_power_w: float = 1.0,
) -> Result:
    """The impedance, current and design figures of `antenna` at `theta_deg` to the field.

    `method` is "moments", "king" or "balmain". Raises InputError for a bad argument, and
    ModelError where the model has no answer. A flagged result also issues an AccuracyWarning.
    """
    for name, value, kind in (("plasma", plasma, Plasma), ("antenna", antenna, Antenna)):
        if not isinstance(value, kind):
            raise InputError(f"{name}: must be a vlfwf.{kind.__name__}, not {type(value).__name__}")
    case = Case(
        method=cast(Method, method),
        frequency_hz=frequency_hz,
        theta_deg=theta_deg,
        tolerance=tolerance,
        drive_v=drive_v,
        target_power_w=target_power_w,
    )
    check_options(antenna, [case.method])
    wire = Wire.from_options(**antenna.model_dump())

    environment = resolve_environment(describe_plasma(plasma))
    medium = dielectric_tensor(species_of(environment), case.frequency_hz)
    problem = Problem(METHODS[case.method], medium, case.theta_deg, wire, case.tolerance)
    for fineness in (1, 30):
        kernel = None
        if problem.method.kernel:
            kernel = build_kernel(
                problem.method, problem.tube, wire.length_m, case.tolerance / fineness
            )
        system = build_system(problem, kernel)
        if not wants_finer_kernel(system.relative_error, system.kernel_error, case.tolerance):
            break
    current = solve_current(system, Drive("drive_v", case.drive_v))
    result = evaluate(current, wire, case.frequency_hz, case.target_power_w)

    for doubt in filter(None, [*plasma_notices(plasma), result.cause]):
        warnings.warn(doubt, AccuracyWarning, stacklevel=2)
    return result
