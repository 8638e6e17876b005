"""Which kernel each method uses, and by which route."""

from dataclasses import replace

from vlfwf.physics.dielectric import Medium
from vlfwf.physics.kernel.hankel_grid import hankel_kernel, hankel_reach_m
from vlfwf.physics.kernel.spectrum import line_spectrum, tube_spectrum
from vlfwf.physics.kernel.table import Kernel, Resolution
from vlfwf.physics.kernel.wavenumber import wavenumber_kernel
from vlfwf.physics.limits import check_medium


def build_kernel(
    method: str,
    medium: Medium,
    theta_deg: float,
    radius_m: float,
    length_m: float,
    tolerance: float,
) -> Kernel:
    """The kernel of `moments` or `king` for a wire of this length."""
    check_medium(method, medium, theta_deg, radius_m)
    # θ and 180° - θ are one wire, and share a kernel to the last digit.
    acute_deg = round(min(theta_deg, 180 - theta_deg), 11)
    problem = medium, acute_deg, radius_m, length_m, Resolution.for_tolerance(tolerance)
    if method == "moments":
        return wavenumber_kernel(tube_spectrum, *problem)
    if length_m <= hankel_reach_m(medium):
        return hankel_kernel(*problem)
    return line_kernel(medium, acute_deg, radius_m, length_m, tolerance)


def line_kernel(
    medium: Medium, theta_deg: float, radius_m: float, length_m: float, tolerance: float
) -> Kernel:
    """The paper's kernel by the wavenumber route.

    A line's spectrum rings more than a tube's, so it is tabulated more finely.
    """
    resolution = Resolution.for_tolerance(tolerance)
    resolution = replace(resolution, accuracy=resolution.accuracy / 4)
    return wavenumber_kernel(line_spectrum, medium, theta_deg, radius_m, length_m, resolution)


def kernel_reaches_m(method: str, medium: Medium, longest_m: float) -> list[float]:
    """The lengths to build kernels for, so that each shorter wire finds the route it would take."""
    switch_m = hankel_reach_m(medium) if method == "king" else 0.0
    return [switch_m, longest_m] if 0 < switch_m < longest_m else [longest_m]
