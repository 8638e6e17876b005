"""The Earth's main magnetic field, by IGRF."""

from functools import lru_cache

import ppigrf

from vlfwf.geospace.place import Place


@lru_cache(maxsize=4096)
def field_at(place: Place) -> tuple[float, float, float]:
    """East, north and up, in tesla."""
    found = ppigrf.igrf(place.longitude_deg, place.latitude_deg, place.altitude_km, place.utc)
    east, north, up = (1e-9 * nanotesla.item() for nanotesla in found)
    return east, north, up
