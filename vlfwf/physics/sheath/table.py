"""The kinetic model's shipped table: interpolated, and extended past its edges by scaling laws.

The table is interpolated as a correction to the ballistic sheath, which holds the steep
dependences on the radius and on the ion current.
"""

import functools
import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from vlfwf.doubts import Doubt
from vlfwf.physics.sheath.ballistic import DrivenSheath, Ratios, ballistic_response
from vlfwf.quantities import Values

TABLE = Path(__file__).with_name("table.csv")
# The loss over the elastance, at low frequency, below which the loss is interpolated linearly.
SMALL_LOSS = 2e-3
# Ions of a single speed can give a slightly negative loss. Below this fraction of `loss_scale`,
# the loss is replaced by a smooth curve that stays positive.
LOSS_FLOOR = 0.1
# How far past an edge, in the logarithm of a ratio, the splines extrapolate before they level off.
OVERRUN = 0.2


@dataclass(frozen=True)
class RatioSpline:
    """Weights that interpolate along the logarithm of one ratio, by a natural cubic spline.

    The spline is a line plus a sum of |x - node|³. Importing scipy's would add 0.3 s to each job.
    """

    nodes: np.ndarray
    to_weights: np.ndarray

    @classmethod
    def through(cls, ratios: np.ndarray) -> "RatioSpline":
        nodes = np.log(ratios)
        line = np.array([np.ones(nodes.size), nodes])
        system = np.block([[np.abs(nodes - nodes[:, None]) ** 3, line.T], [line, np.zeros((2, 2))]])
        return cls(nodes, np.linalg.inv(system)[:, :-2].copy())

    def level_off(self, place: Values) -> Values:
        """The place itself within the table, and a smooth stop just beyond either end."""
        nearest = np.minimum(np.maximum(place, self.nodes[0]), self.nodes[-1])
        return nearest + OVERRUN * np.tanh((place - nearest) / OVERRUN)

    def weights(self, place: Values) -> np.ndarray:
        """Along a new last axis."""
        place = np.asarray(place)[..., None]
        cubes = place - self.nodes
        cubes *= cubes * cubes
        # The two end terms keep their sign, which continues the end cubics beyond the table.
        np.abs(cubes[..., 1:-1], out=cubes[..., 1:-1])
        cubes[..., -1] *= -1
        return cubes @ self.to_weights[:-2] + self.to_weights[-2] + place * self.to_weights[-1]


@dataclass(frozen=True)
class SheathTable:
    """`corrections` runs over frequency, speed, radius and a DrivenSheath's fields."""

    frequency: RatioSpline
    speed: RatioSpline
    radius: RatioSpline
    corrections: np.ndarray

    def response(self, ratios: Ratios) -> DrivenSheath:
        """Smooth in all three ratios, on the table and off it. The ratios may be arrays."""
        ballistic = ballistic_response(ratios)
        frequency, speed, radius = map(np.log, ratios)
        # On a thicker wire the sheath is flat, and depends on speed times radius.
        held_radius = self.radius.level_off(radius)
        speed = speed + np.maximum(radius - held_radius, 0)
        # For faster ions it depends on frequency over speed, and nears the ballistic sheath as
        # 1/speed².
        held_speed = self.speed.level_off(speed)
        excess = np.maximum(speed - held_speed, 0)
        frequency = frequency - excess
        bending = np.exp(-2 * excess)

        by_frequency = self.frequency.weights(self.frequency.level_off(frequency))
        values = by_frequency @ self.corrections.reshape(len(self.corrections), -1)
        for weights in self.speed.weights(held_speed), self.radius.weights(held_radius):
            values = weights[..., None, :] @ values.reshape(*weights.shape, -1)
        elastance, loss, depth = values[..., 0, :].T

        scale = loss_scale(ballistic, np.exp(frequency))
        loss, floor = scale * np.sinh(loss), LOSS_FLOOR * scale
        loss = np.maximum(loss, floor * floor / (2 * floor - np.minimum(loss, floor) + 1e-300))
        return DrivenSheath(
            ballistic.elastance * np.exp(bending * elastance),
            ballistic.loss + bending * (loss - ballistic.loss),
            ballistic.depth * np.exp(bending * depth),
        )

    def doubt(self, ratios: Ratios) -> Doubt | None:
        """A flag for ratios beyond an edge of the table where no scaling law applies."""
        for name, axis, ratio, is_open_above in (
            ("frequency", self.frequency, ratios.frequency, False),
            ("speed", self.speed, ratios.speed, True),
            ("radius", self.radius, ratios.radius, True),
        ):
            place, first, last = math.log(ratio), axis.nodes[0], axis.nodes[-1]
            # The margin allows for rounding in the logarithm.
            if place < first - 1e-9 or (place > last + 1e-9 and not is_open_above):
                return Doubt(
                    "sheath outside its table",
                    f"the {name} ratio is {ratio:.3g}, and the table "
                    f"ends at {math.exp(first if place < first else last):.3g}",
                )
        return None


def loss_scale(ballistic: DrivenSheath, frequency: Values) -> Values:
    return ballistic.loss + SMALL_LOSS * ballistic.elastance / (1 + frequency)


def _corrections(rows: np.ndarray) -> np.ndarray:
    ratios, (elastance, loss, edge) = Ratios(*rows.T[:3]), rows.T[3:]
    ballistic = ballistic_response(ratios)
    with np.errstate(divide="ignore", invalid="ignore"):
        corrections = [
            np.log(elastance / ballistic.elastance),
            np.arcsinh(loss / loss_scale(ballistic, ratios.frequency)),
            np.log((edge - ratios.radius) / ballistic.depth),
        ]
    # Where the sheath never opens, they take their limits as it closes.
    return np.where(ballistic.depth > 0, corrections, np.arcsinh([[0], [1], [0]])).T.copy()


@functools.cache
def read_table(path: Path = TABLE) -> SheathTable:
    """A table as the `kinetic` package writes it: a full grid, with the radius fastest."""
    lines = [line for line in path.read_text("utf-8").splitlines() if not line.startswith("#")]
    rows = np.loadtxt(lines[1:], delimiter=",", usecols=range(6))
    frequency, speed, radius = (RatioSpline.through(np.unique(axis)) for axis in rows.T[:3])
    shape = len(frequency.nodes), len(speed.nodes), len(radius.nodes), 3
    return SheathTable(frequency, speed, radius, _corrections(rows).reshape(shape))
