"""The field of one solved case on the ground, as a labelled Dataset."""

from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from vlfwf.chain.downlink import Downlink, out_of_range
from vlfwf.chain.inputs import Inputs
from vlfwf.chain.receivers import COMPONENTS, Signal
from vlfwf.chain.sites import site_of
from vlfwf.chain.stages import ionosphere
from vlfwf.doubts import Doubt
from vlfwf.errors import InputError, ModelError
from vlfwf.geospace.sphere import place_at
from vlfwf.physics.ground.surface import Ground
from vlfwf.physics.radiation.source import Source
from vlfwf.quantities import declared
from vlfwf.storage.netcdf import TIME_CONVENTION
from vlfwf.storage.points import labelled_points
from vlfwf.storage.receivers import SETTINGS
from vlfwf.study.plasma import Plasma, describe_plasma
from vlfwf.study.receiver import Surroundings
from vlfwf.version import versions

# About 1.3 GB while the map is computed.
MOST_POINTS = 1_100_000


def ground_dataset(
    plasma: Plasma,
    source: Source,
    azimuth_deg: float,
    offsets_km: dict[str, ArrayLike],
    surroundings: dict[str, Any],
) -> tuple[xr.Dataset, list[Doubt]]:
    """`offsets_km` holds north and then east, so that a map is drawn the right way up."""
    given = Surroundings(**surroundings)
    coordinates, dims, both_km = labelled_points(offsets_km, "km", "points", MOST_POINTS)
    north_km, east_km = np.broadcast_arrays(*both_km)
    if fault := plasma.why_no_ground():
        raise InputError(f"plasma: {fault}")
    range_km = np.hypot(east_km, north_km)
    if refusal := out_of_range(range_km.min()):
        raise ModelError(str(refusal))

    inputs = Inputs(site=site_of(describe_plasma(plasma)), frequency_hz=source.medium.frequency_hz)
    link = Downlink(ionosphere.compute(inputs), source, azimuth_deg)
    ground = Ground(given.ground_conductivity_s_per_m, given.ground_permittivity)
    found = link.fields(east_km, north_km, ground, given.depth_m)
    is_near = ~np.isnan(found.relative_error)
    near = (values[is_near] for values in (east_km, north_km, found.relative_error))
    doubts = [*link.doubts, *link.path_doubts(*near)]
    if refusal := out_of_range(range_km.max()):
        far = f"{np.count_nonzero(~is_near):,} of {is_near.size:,} places have NaN"
        doubts.append(Doubt(refusal.kind, f"{far}; of the farthest, {refusal.text}"))

    about = {name: quantity.attrs for name, quantity in (declared(Signal) | SETTINGS).items()}
    components = np.moveaxis(np.concatenate([found.e_v_per_m, found.b_t], axis=-1), -1, 0)
    variables = {n: (dims, c, about[n]) for n, c in zip(COMPONENTS, components, strict=True)}
    variables["relative_error"] = dims, found.relative_error, about["field_relative_error"]
    labels = {name: (*own, about[name]) for name, own in coordinates.items()}
    if place := link.ionosphere.place:
        names = "latitude_deg", "longitude_deg"
        for name, values in zip(names, place_at(place.origin, east_km, north_km), strict=True):
            labels[name] = dims, values, about[f"receiver_{name}"]
    attrs = (
        versions()
        | vars(given)
        | {
            "frequency_hz": inputs.frequency_hz,
            "north": "geographic" if place else "magnetic",
            "time_convention": TIME_CONVENTION,
            "ground_power_w": link.power_w(),
        }
    )
    return xr.Dataset(variables, labels, attrs), doubts
