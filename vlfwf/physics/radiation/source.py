"""A solved current, as the plasma sees it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from vlfwf.physics.dielectric import Medium
from vlfwf.physics.radiation.fourier import even_transform
from vlfwf.physics.wire import Wire, screening

# Below this sine of the angle between them, rounding decides the plane of the wire and the field.
_PARALLEL = 1e-12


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


def current_transform_a_m(source: Source, q_per_m: np.ndarray) -> np.ndarray:
    """Î(q) = ∫ I(s) cos(qs) ds from tip to tip, as the plasma sees it through any thick layer."""
    bare = even_transform(source.position_m, source.current_a, q_per_m)
    return bare * screening(source.wire, q_per_m, source.medium.frequency_hz)


def to_wire_frame(vector: ArrayLike, field: ArrayLike, axis: ArrayLike) -> np.ndarray:
    """`vector` in the frame with B0 along +z and the wire along (sin θ, 0, cos θ).

    All three are given in any one right-handed frame; `field` and `axis` may have any length.
    θ is the angle between them, up to 180°: for a source solved at 180° - θ, reverse `axis`.
    A wire along the field leaves x free, and without a field z is put along the wire.
    """
    wire = np.asarray(axis, float) / np.linalg.norm(np.asarray(axis, float))
    strength = np.linalg.norm(np.asarray(field, float))
    z = np.asarray(field, float) / strength if strength else wire
    x = wire - (wire @ z) * z
    if np.linalg.norm(x) < _PARALLEL:
        x = np.eye(3)[np.abs(z).argmin()]
    y = np.cross(z, x)
    y /= np.linalg.norm(y)
    return np.asarray(vector, float) @ np.array([np.cross(y, z), y, z]).T
