"""A solved current, as the plasma sees it."""

from dataclasses import dataclass

import numpy as np

from vlfwf.physics.dielectric import Medium
from vlfwf.physics.wire import Wire


@dataclass(frozen=True, eq=False)
class Source:
    """An even current on a tube of the wire's outer radius.

    `current_a` is given from the feed to one tip. `position_m` alternates between the ends and
    the middles of intervals, so the current is a parabola on each.
    """

    medium: Medium
    theta_deg: float
    wire: Wire
    position_m: np.ndarray
    current_a: np.ndarray
