"""The system of any method."""

from dataclasses import replace

from vlfwf.errors import ModelError
from vlfwf.geometry import geometry_fault
from vlfwf.physics.dielectric import Medium, least_loss_error
from vlfwf.physics.kernel.table import Kernel
from vlfwf.physics.limits import check_medium
from vlfwf.physics.matrix.balmain import balmain_system
from vlfwf.physics.matrix.king import king_system
from vlfwf.physics.matrix.moments import moments_system
from vlfwf.physics.matrix.system import System
from vlfwf.physics.wire import Wire


def build_system(
    method: str,
    medium: Medium,
    theta_deg: float,
    wire: Wire,
    kernel: Kernel | None,
    tolerance: float,
) -> System:
    """Eq. 45 for one case. `balmain` alone has no kernel."""
    if fault := geometry_fault(wire.length_m, wire.radius_m, wire.gap_m, wire.outer_radius_m):
        raise ModelError(fault)
    if kernel is None:
        check_medium(method, medium, theta_deg, wire.radius_m)
        system = balmain_system(medium, theta_deg, wire.length_m, wire.radius_m)
    else:
        system = _on_kernel(method, medium, theta_deg, wire, kernel, tolerance)
        if system.relative_error > tolerance and system.kernel_error > tolerance / 3:
            # Rare: a resonance magnifies the kernel's error, so this case gets a finer one.
            from vlfwf.physics.kernel.routes import build_kernel

            finer = build_kernel(
                method, medium, theta_deg, wire.outer_radius_m, wire.length_m, tolerance / 30
            )
            system = _on_kernel(method, medium, theta_deg, wire, finer, tolerance)

    error = system.relative_error + least_loss_error(medium)
    doubt = system.doubt
    if not error <= tolerance:
        doubt = f"not converged: the error is about {error:.1e}, above the tolerance {tolerance:g}"
    return replace(system, relative_error=error, doubt=doubt)


def _on_kernel(
    method: str, medium: Medium, theta_deg: float, wire: Wire, kernel: Kernel, tolerance: float
) -> System:
    if method == "king":
        return king_system(medium, kernel, theta_deg, wire.length_m, wire.radius_m)
    return moments_system(medium, kernel, theta_deg, wire, tolerance)
