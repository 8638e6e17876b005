"""A radiation pattern as a labelled Dataset."""

import xarray as xr
from numpy.typing import ArrayLike

from vlfwf.errors import InputError
from vlfwf.physics.radiation.pattern import MODES, default_angles, pattern
from vlfwf.physics.radiation.source import Source
from vlfwf.storage.points import labelled_points
from vlfwf.version import versions

# The unit and the long name of each variable.
QUANTITIES = {
    "mode": ("1", "wave mode, named for its sense along the field; right turns with the electrons"),
    "polar_deg": ("degree", "angle from the magnetic field to the wave normal"),
    "azimuth_deg": ("degree", "azimuth of the wave normal about B0, from the antenna's axis"),
    "power_w_per_sr": ("W sr-1", "mean power per steradian of wave normal"),
    "refractive_index": ("1", "refractive index, where the mode propagates"),
    "ray_polar_deg": ("degree", "angle from the magnetic field to the ray"),
    "ray_azimuth_deg": ("degree", "azimuth of the ray about B0, from the antenna's axis"),
    "is_electromagnetic": ("1", "whether the wave counts toward the electromagnetic power"),
}
# About 2 GB while the pattern is computed.
MOST_DIRECTIONS = 10_000_000


def pattern_dataset(
    source: Source, polar_deg: ArrayLike | None = None, azimuth_deg: ArrayLike | None = None
) -> xr.Dataset:
    """The pattern by mode and wave normal. An angle that is left out gets its default grid."""
    if polar_deg is None or azimuth_deg is None:
        usual_polar, usual_azimuth = default_angles(source)
        polar_deg = usual_polar if polar_deg is None else polar_deg
        azimuth_deg = usual_azimuth if azimuth_deg is None else azimuth_deg
    given = {"polar_deg": polar_deg, "azimuth_deg": azimuth_deg}
    coordinates, dimensions, (polar, azimuth) = labelled_points(
        given, "degrees", "directions", MOST_DIRECTIONS
    )
    if (outside := polar[(polar < 0) | (polar > 180)]).size:
        raise InputError(f"polar_deg: must be from 0 to 180, not {outside[0]:g}")
    arrays = vars(pattern(source, polar, azimuth))
    case = {"theta_deg": source.theta_deg, "frequency_hz": source.medium.frequency_hz}
    dataset = xr.Dataset(
        {name: (("mode", *dimensions), values) for name, values in arrays.items()},
        coords={"mode": list(MODES), **coordinates},
        attrs=versions() | case,
    )
    for name, (units, long_name) in QUANTITIES.items():
        dataset.variables[name].attrs = {"units": units, "long_name": long_name}
    return dataset
