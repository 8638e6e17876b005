"""What the source holds fixed: the voltage across the gap, the feed current or the input power."""

import math
from dataclasses import dataclass

from vlfwf.errors import ModelError

DRIVE_KEYS = ("drive_v", "drive_a", "drive_w")


@dataclass(frozen=True)
class Drive:
    """`key` is one of `DRIVE_KEYS`. A voltage or a current is a peak value."""

    key: str
    value: float

    def voltage_v(self, admittance_s: complex) -> float:
        """The gap voltage that gives this drive."""
        if self.key == "drive_v":
            return self.value
        if self.key == "drive_a":
            return self.value / abs(admittance_s)
        if not admittance_s.real > 0:
            raise ModelError("no finite answer: the wire has no resistance, so takes no power")
        return math.sqrt(2 * self.value / admittance_s.real)
