"""Where points lie as seen from the wire, and where along it their integrands are singular."""

from dataclasses import dataclass

import numpy as np

from vlfwf.physics.kernel.arithmetic import aligned
from vlfwf.physics.radiation.fields.green import Setting


@dataclass(frozen=True)
class Sight:
    """Points in the frame of a line: along it, across it in the x-z plane, and along y.

    Places on the line are measured from each point's own foot, which keeps their digits.
    """

    setting: Setting
    along: np.ndarray
    across: np.ndarray
    aside: np.ndarray

    @classmethod
    def of(cls, setting: Setting, points_m: np.ndarray) -> "Sight":
        x, y, z = points_m.T
        return cls(setting, x * setting.sin + z * setting.cos, x * setting.cos - z * setting.sin, y)

    def __getitem__(self, rows: np.ndarray) -> "Sight":
        return Sight(self.setting, self.along[rows], self.across[rows], self.aside[rows])

    @property
    def off_axis_m(self) -> np.ndarray:
        return np.hypot(self.across, self.aside)

    def from_tube(self, radius_m: float, angle: np.ndarray) -> "Sight":
        """As seen from the line at this angle round the tube."""
        across, aside = radius_m * np.cos(angle), radius_m * np.sin(angle)
        return Sight(self.setting, self.along, self.across - across, self.aside - aside)

    def separation(self, place: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """x, y and z of each point from its places, which are indexed [point, any]."""
        sin, cos, across = self.setting.sin, self.setting.cos, self.across[:, None]
        y = np.broadcast_to(self.aside[:, None], place.shape)
        return across * cos - place * sin, y, -across * sin - place * cos

    def singularities(self) -> np.ndarray:
        """The complex places that meet the point's cone (two) and the point itself (one)."""
        setting, across, aside = self.setting, self.across, self.aside
        sin, cos, stretch = setting.sin, setting.cos, setting.stretch
        leading = setting.stretch_along_wire
        middle = (stretch - 1) * sin * cos * across
        constant = (stretch * cos**2 + sin**2) * across**2 + stretch * aside**2
        large = middle + aligned(np.sqrt(-stretch * (across**2 + leading * aside**2)), middle)
        small = constant / np.where(large == 0, 1, large)
        return np.column_stack([large / leading, small, 1j * self.off_axis_m])

    def ends(self, arm_m: float) -> tuple[np.ndarray, np.ndarray]:
        return -arm_m - self.along, arm_m - self.along

    def distance_m(self, arm_m: float) -> np.ndarray:
        return np.hypot(self.off_axis_m, np.maximum(np.abs(self.along) - arm_m, 0))

    def clearance_m(self, arm_m: float) -> np.ndarray:
        """About how far the line could move before it met the point, or the point's cone."""
        start, stop = self.ends(arm_m)
        x, y, z = self.separation(np.clip(self.singularities().real, start[:, None], stop[:, None]))
        stretch, rho = self.setting.stretch, np.hypot(x, y)
        size, slope = np.abs(stretch * rho**2 + z**2), np.hypot(abs(stretch) * rho, z)
        to_cone = size / (slope + np.sqrt(slope**2 + max(1, abs(stretch)) * size) + 1e-300)
        return np.minimum(2 * to_cone.min(axis=1), self.distance_m(arm_m))
