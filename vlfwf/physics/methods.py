"""The three methods: which kernel and system each has, and which options it takes.

Planning reads this too, so it imports no numpy and names the parts instead of holding them.
"""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Method:
    """`kernel` is a key of `kernel.routes.ROUTES`, and `system` one of `matrix.assembly.SYSTEMS`.

    `options` are the optional keys of an antenna that the method can honour.
    """

    name: str
    kernel: Literal["tube", "line"] | None
    system: Literal["mesh", "six_terms", "triangle"]
    options: tuple[str, ...] = ()

    @property
    def is_line(self) -> bool:
        """Whether it takes the wire for a line, and not for a tube."""
        return self.kernel != "tube"


KING = Method("king", "line", "six_terms")
MOMENTS = Method(
    "moments", "tube", "mesh", ("gap_m", "coating_radius_m", "conductivity_s_per_m", "sheath")
)
BALMAIN = Method("balmain", None, "triangle")
METHODS = {method.name: method for method in (KING, MOMENTS, BALMAIN)}
