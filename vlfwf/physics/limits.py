"""Media and angles at which a thin-wire model has no answer."""

import cmath

from vlfwf.errors import ModelError
from vlfwf.physics.dielectric import (
    RESONANCE_WIDTH,
    Medium,
    direction,
    least_loss_error,
    with_least_loss,
)
from vlfwf.physics.methods import Method
from vlfwf.physics.problem import Problem, Tube

# Beyond this, current no longer spreads evenly round the wire.
MOST_RADIANS_IN_RADIUS = 0.5


def check_medium(method: Method, tube: Tube) -> None:
    """Raise ModelError, naming the limit, if the method cannot describe this wire here."""
    medium = tube.medium
    radians = max(medium.principal_wavenumbers_per_m) * tube.radius_m
    if radians > MOST_RADIANS_IN_RADIUS:
        raise ModelError(
            f"wire not thin in this medium: its radius is {radians:.3g} radians of the shortest "
            f"wave, and may be at most {MOST_RADIANS_IN_RADIUS}"
        )
    if least_loss_error(medium) > 1e-2:
        raise ModelError("no finite answer so near a hybrid resonance without collisions: add some")
    sin, cos = direction(tube.theta_deg)
    along, across = medium.eps1 * cos**2, medium.eps3 * sin**2
    if method.is_line and abs(along + across) < RESONANCE_WIDTH * abs(along):
        raise ModelError(
            f"no finite answer from {method.name} for a wire on the resonance cone without "
            "collisions: add some, or use moments"
        )


def anisotropy(medium: Medium, theta_deg: float) -> tuple[complex, complex]:
    """Balmain's r = √ε1/√ε3 and W = √(ε3 sin²θ + ε1 cos²θ)/√ε3, with principal roots."""
    if medium.is_isotropic:
        return 1, 1
    damped = with_least_loss(medium)
    sin, cos = direction(theta_deg)
    root3 = cmath.sqrt(damped.eps3)
    mixed = damped.eps3 * sin**2 + damped.eps1 * cos**2
    return cmath.sqrt(damped.eps1) / root3, cmath.sqrt(mixed) / root3


def widening_doubt(problem: Problem) -> str:
    """Why a method that treats the wire as a line should be doubted here, if it should."""
    r, w = anisotropy(problem.medium, problem.theta_deg)
    effective_m = problem.wire.radius_m * abs((r + w) / (2 * w * w))
    if effective_m < problem.wire.length_m / 20:
        return ""
    return (
        f"wire not thin for {problem.method.name}: at this angle the medium widens its radius to "
        f"{effective_m:.3g} m; use moments"
    )
