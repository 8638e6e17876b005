"""The fields of a solved current, and how far each point's can be trusted."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from vlfwf.constants import MU0_H_PER_M
from vlfwf.physics.radiation.fields.adaptive import Goal, integrate, norms
from vlfwf.physics.radiation.fields.current import smooth_current
from vlfwf.physics.radiation.fields.green import Setting
from vlfwf.physics.radiation.fields.line import Lines
from vlfwf.physics.radiation.fields.sight import Sight
from vlfwf.physics.radiation.fields.transforms import Transforms
from vlfwf.physics.radiation.fields.tube import Tube, static_line, static_tube
from vlfwf.physics.radiation.source import Source

# A point whose `relative_error` is above this has not converged.
FIELD_TOLERANCE = 0.02

# What the integrals along the wire and round it are refined to.
_LINE_ACCURACY = 1e-3
_TUBE_ACCURACY = 5e-4
_MOST_PANELS = 4000
# With this many radii of clearance, the tube is a line.
_THIN_RADII = 60
# Up to this many radians across its radius, waves see the tube as a line.
_THIN_RADIANS = 0.1
_MOST_LINES = 32
# The field jumps across the tube. Its surface is taken this fraction of the radius outside.
_SKIN = 1e-4
# A point may miss the surface by this fraction of the radius, and be on it.
_ON_SURFACE = 1e-6
# B vanishes on some axes. It is judged against at least this part of what E would induce.
_NULL_DEPTH = 1e-3
# Points times knots, for arrays of some tens of megabytes.
_BATCH_ITEMS = 60_000


class Fields(NamedTuple):
    """Complex peak fields, (n, 3), with exp(-iωt). They are NaN inside the wire.

    `relative_error` is the larger of the estimates for E and B, each over its vector's norm. It
    is NaN inside the wire, and infinite where a point is out of reach and its fields are NaN.
    """

    e_v_per_m: np.ndarray
    b_t: np.ndarray
    relative_error: np.ndarray
    is_inside: np.ndarray


@dataclass(frozen=True)
class _Scene:
    tube: Tube
    transforms: Transforms | None
    wavenumbers_per_m: tuple[float, float, float]
    line_count: int


def fields(source: Source, points_m: np.ndarray) -> Fields:
    """E and B at points (n, 3), with the feed at the origin (eqs. 7-15, summed over the wire)."""
    setting = Setting.of(source.medium, source.theta_deg)
    sight = Sight.of(setting, np.asarray(points_m, float))
    radius_m, arm_m = source.wire.outer_radius_m, source.wire.length_m / 2
    is_thick = source.wire.thick_layers is not None
    # A thick layer also caps the tips.
    is_inside = (sight.distance_m(arm_m) < radius_m * (1 - _ON_SURFACE)) & (
        is_thick | (np.abs(sight.along) <= arm_m)
    )

    tube = Tube(smooth_current(source), radius_m)
    wavenumbers = source.medium.principal_wavenumbers_per_m
    radians = max(wavenumbers) * radius_m
    is_thin = radians < _THIN_RADIANS and not is_thick
    line_count = 1 if is_thin else min(2 * math.ceil(2 + 3 * radians), _MOST_LINES)
    transforms = None if setting.is_isotropic else Transforms(setting)
    scene = _Scene(tube, transforms, wavenumbers, line_count)

    values = np.full((6, is_inside.size), np.nan, complex)
    relative_error = np.full(is_inside.size, np.nan)
    outside = np.flatnonzero(~is_inside)
    step = max(1, _BATCH_ITEMS // (tube.current.knots_m.size * line_count))
    for start in range(0, outside.size, step):
        rows = outside[start : start + step]
        values[:, rows], relative_error[rows] = _at(scene, _off_surface(sight[rows], radius_m))
    e_v_per_m = 1j * source.medium.omega_rad_s * MU0_H_PER_M * values[:3].T
    return Fields(e_v_per_m, MU0_H_PER_M * values[3:].T, relative_error, is_inside)


def _off_surface(sight: Sight, radius_m: float) -> Sight:
    radii = sight.off_axis_m / radius_m
    factor = np.divide(1 + _SKIN, radii, out=np.ones(radii.size), where=abs(radii - 1) < _SKIN)
    return replace(sight, across=sight.across * factor, aside=sight.aside * factor)


def _at(scene: _Scene, sight: Sight) -> tuple[np.ndarray, np.ndarray]:
    """The six components and the relative error, at points outside the wire."""
    tube, count, points = scene.tube, scene.line_count, sight.along.size
    distance_m, clearance_m = sight.distance_m(tube.arm_m), sight.clearance_m(tube.arm_m)
    slowest = min(scene.wavenumbers_per_m)
    null_per_m = _NULL_DEPTH * slowest * np.minimum(slowest * (distance_m + tube.radius_m), 1)

    def scale(field: np.ndarray, rows: np.ndarray | slice = slice(None)) -> np.ndarray:
        e, b = norms(field)
        return np.array([e, b + null_per_m[rows] * e])

    is_sharp = (clearance_m < _THIN_RADII * tube.radius_m) | _crosses_cone(sight, tube.arm_m)
    total, errors = np.zeros((2, 6, points), complex), np.zeros((2, points))
    if (sharp := np.flatnonzero(is_sharp)).size:
        total[..., sharp], errors[:, sharp] = static_tube(
            tube, sight[sharp], lambda field: _TUBE_ACCURACY * scale(field, sharp)
        )
        errors[:, sharp] += _far_cone_errors(scene, sight[sharp], total[0][:, sharp])

    point = np.repeat(np.arange(points), count)
    angles = np.tile(np.arange(count) * (2 * math.pi / count), points)
    seen = sight[point].from_tube(tube.radius_m if count > 1 else 0, angles)
    lines = Lines(tube.current, seen, is_sharp[point], scene.transforms)
    goal = Goal(
        point, lambda sums: count * _LINE_ACCURACY * scale(total[0] + sums / count), _MOST_PANELS
    )
    by_line, line_errors = integrate(lines.rule, lines.first_panels(tube.radius_m), goal)
    by_line = by_line.reshape(2, 6, points, count)
    total += by_line.mean(axis=-1)

    # Halving the mesh at least halves the error that it makes.
    errors += line_errors / count + norms(total[1]) / 2
    if count > 1:
        errors += norms(by_line[0].mean(axis=-1) - by_line[0, ..., ::2].mean(axis=-1))
        as_line = np.zeros(points)
    else:
        # The second-order terms of the mean round the tube, for a wave and for 1/R³.
        as_line = (max(scene.wavenumbers_per_m) * tube.radius_m / 2) ** 2 + np.where(
            is_sharp, 0, 3 * (tube.radius_m / np.maximum(clearance_m, tube.radius_m)) ** 2
        )
    relative_error = (errors / (scale(total[0]) + 1e-300)).max(axis=0) + as_line
    return total[0], np.where(np.isnan(relative_error), np.inf, relative_error)


def _crosses_cone(sight: Sight, arm_m: float) -> np.ndarray:
    """Whether each point's cone cuts the wire, or nearly, in a spot much narrower than itself."""
    crossings = sight.singularities()[:, :2]
    start, stop = sight.ends(arm_m)
    misses = np.abs(crossings - np.clip(crossings.real, start[:, None], stop[:, None])).min(axis=1)
    return 20 * misses < np.minimum(np.abs(crossings[:, 0] - crossings[:, 1]), 2 * arm_m)


def _far_cone_errors(scene: _Scene, sight: Sight, static: np.ndarray) -> np.ndarray | float:
    """Far along a cone, waves as short as the radius are no longer quasi-static.

    What the tube's width does to them is then in doubt, by the phase that they have slipped.
    """
    tube = scene.tube
    if scene.transforms is None or scene.line_count > 1:
        return 0.0
    start, stop = sight.ends(tube.arm_m)
    places = np.clip(sight.singularities().real, start[:, None], stop[:, None])
    height_m = np.abs(sight.separation(places)[2]).max(axis=1)
    slip = np.minimum(scene.transforms.lag_per_m2 * height_m * tube.radius_m, 1)
    width_effect = norms(static - static_line(tube.current, sight, start, stop)[0])
    return slip * np.minimum(width_effect, norms(static))
