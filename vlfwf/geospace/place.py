"""A place and a time, as the empirical models take them."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Self

# PyIRI's maps are for two solar levels, near 70 and 140 sfu. This is as far again beyond them.
EXTRAPOLATED_F107 = 220


@dataclass(frozen=True)
class Place:
    """Geodetic, on WGS 84. The time is in UTC and has no zone, which the models cannot take.

    Each model is asked for one place alone, so that no value depends on what shares its block.
    """

    latitude_deg: float
    longitude_deg: float
    altitude_km: float
    utc: datetime

    @classmethod
    def of(cls, state: Mapping[str, Any]) -> Self:
        time = datetime.fromisoformat(state["time"])
        utc = time.astimezone(UTC).replace(tzinfo=None) if time.tzinfo else time
        return cls(state["latitude_deg"], state["longitude_deg"], state["altitude_km"], utc)
