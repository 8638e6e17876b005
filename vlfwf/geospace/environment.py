"""A described plasma state as numbers. Only a place brings in the models."""

import math
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from vlfwf.physics.dielectric import Species, plasma_species


def resolve_environment(plasma: Mapping[str, Any]) -> dict[str, Any]:
    """Add the density, the field and the collision rate to a state that is a place."""
    if "time" not in plasma:
        return dict(plasma)
    from vlfwf.geospace.models import collision_rate_per_s, conditions_at

    found = conditions_at(
        plasma["latitude_deg"],
        plasma["longitude_deg"],
        plasma["altitude_km"],
        datetime.fromisoformat(plasma["time"]),
        plasma["f107"],
        plasma["ap"],
    )
    temperature_k = plasma["electron_temperature_k"] or found.neutral_temperature_k
    rate = plasma["collision_rate_per_s"]
    if rate is None:
        rate = collision_rate_per_s(
            found.electron_density_m3, found.neutral_density_m3, temperature_k
        )
    return {
        **plasma,
        "electron_density_m3": found.electron_density_m3,
        "magnetic_field_t": math.hypot(*found.field_enu_t),
        "field_enu_t": found.field_enu_t,
        "collision_rate_per_s": rate,
        "electron_temperature_k": temperature_k,
    }


def species_of(environment: Mapping[str, Any]) -> list[Species]:
    return plasma_species(
        environment["electron_density_m3"],
        environment["magnetic_field_t"],
        environment["collision_rate_per_s"],
        list(environment["ions"].values()),
    )


def angle_to_field_deg(axis_enu: Sequence[float], field_enu: Sequence[float]) -> float:
    """From 0° to 180°."""
    along = sum(a * b for a, b in zip(axis_enu, field_enu, strict=True))
    cosine = along / (math.hypot(*axis_enu) * math.hypot(*field_enu))
    return math.degrees(math.acos(max(-1.0, min(1.0, cosine))))
