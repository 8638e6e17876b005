"""What is to be solved."""

from dataclasses import dataclass

from vlfwf.physics.dielectric import Medium
from vlfwf.physics.layers import Layers
from vlfwf.physics.methods import Method
from vlfwf.physics.wire import Wire


@dataclass(frozen=True)
class Tube:
    """An endless wire in a medium: all of a case that its kernel depends on.

    `radius_m` is where the medium starts. Thin layers add only a load, so `layers` is then None.
    """

    medium: Medium
    theta_deg: float
    radius_m: float
    layers: Layers | None = None


@dataclass(frozen=True)
class Problem:
    """One wire in one medium, and how it is to be solved."""

    method: Method
    medium: Medium
    theta_deg: float
    wire: Wire
    tolerance: float

    @property
    def tube(self) -> Tube:
        return Tube(self.medium, self.theta_deg, self.wire.outer_radius_m, self.wire.thick_layers)
