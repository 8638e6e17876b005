"""Each kind of kernel, and the route by which it is computed."""

from dataclasses import replace

from vlfwf.physics.dielectric import Medium
from vlfwf.physics.kernel.hankel_grid import hankel_kernel, hankel_reach_m
from vlfwf.physics.kernel.layers import screened_spectrum
from vlfwf.physics.kernel.spectrum import line_spectrum, tube_spectrum
from vlfwf.physics.kernel.table import Kernel, Resolution
from vlfwf.physics.kernel.wavenumber import wavenumber_kernel
from vlfwf.physics.limits import check_medium
from vlfwf.physics.methods import Method
from vlfwf.physics.problem import Tube

_ROUGH = Resolution(accuracy=2e-3, quadrature_order=4, table_order=7, ripple_limit=12)
_HELD: dict[tuple[Method, Tube, float, float], Kernel] = {}


def build_kernel(method: Method, tube: Tube, reach_m: float, tolerance: float) -> Kernel:
    """The method's kernel, for wires up to `reach_m` long."""
    held = _HELD.pop((method, tube, reach_m, tolerance), None)
    return held or _kernel(method, tube, reach_m, Resolution.for_tolerance(tolerance))


def hold_kernel(method: Method, tube: Tube, reach_m: float, tolerance: float) -> Kernel:
    """`build_kernel`, and keep the kernel for the next call of it with the same arguments.

    It is handed over only once, so no solve is ever sped up by an earlier one.
    """
    kernel = _kernel(method, tube, reach_m, Resolution.for_tolerance(tolerance))
    _HELD.clear()
    _HELD[method, tube, reach_m, tolerance] = kernel
    return kernel


def rough_kernel(method: Method, tube: Tube, reach_m: float, tolerance: float) -> Kernel:
    """A kernel at about half the cost, for a search in which the plasma's term is a small part.

    A system's `kernel_error` shows whether it served.
    """
    kernel = _kernel(method, tube, reach_m, _ROUGH)
    # `accuracy` would be charged to the whole impedance, and not to the plasma's term alone.
    return replace(kernel, accuracy=Resolution.for_tolerance(tolerance).accuracy)


def route_changes_at_m(method: Method, medium: Medium) -> float:
    """Wires longer than this take another route than shorter ones. Zero if all take the same."""
    return hankel_reach_m(medium) if method.is_line else 0.0


def line_by_wavenumbers(tube: Tube, reach_m: float, resolution: Resolution) -> Kernel:
    """The paper's kernel by the wavenumber route.

    A line's spectrum rings more than a tube's, so it is tabulated more finely.
    """
    resolution = replace(resolution, accuracy=resolution.accuracy / 4)
    return wavenumber_kernel(line_spectrum, tube, reach_m, resolution)


def _kernel(method: Method, tube: Tube, reach_m: float, resolution: Resolution) -> Kernel:
    check_medium(method, tube)
    # θ and 180° - θ are one wire, and share a kernel to the last digit.
    acute = replace(tube, theta_deg=round(min(tube.theta_deg, 180 - tube.theta_deg), 11))
    return ROUTES[str(method.kernel)](acute, reach_m, resolution)


def _line_kernel(tube: Tube, reach_m: float, resolution: Resolution) -> Kernel:
    route = hankel_kernel if reach_m <= hankel_reach_m(tube.medium) else line_by_wavenumbers
    return route(tube, reach_m, resolution)


def _tube_kernel(tube: Tube, reach_m: float, resolution: Resolution) -> Kernel:
    spectrum = screened_spectrum if tube.layers else tube_spectrum
    return wavenumber_kernel(spectrum, tube, reach_m, resolution)


ROUTES = {"tube": _tube_kernel, "line": _line_kernel}
