"""The empirical models: PyIRI for density, IGRF for the field and NRLMSISE-00 for the neutrals.

Each place is asked for alone, so that no value depends on what shares its block.
"""

import math
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

import numpy as np
import ppigrf
import pymsis
from PyIRI import sh_library

_NEUTRALS = [pymsis.Variable[name] for name in ("N2", "O2", "O", "HE", "H", "AR", "N")]


@dataclass(frozen=True)
class Conditions:
    electron_density_m3: float
    field_enu_t: tuple[float, float, float]
    neutral_density_m3: float
    neutral_temperature_k: float


@lru_cache(maxsize=4096)
def conditions_at(
    latitude_deg: float,
    longitude_deg: float,
    altitude_km: float,
    time: datetime,
    f107: float,
    ap: float,
) -> Conditions:
    """The place is geodetic and the time is in UTC."""
    utc = time.replace(tzinfo=None)
    hours = utc.hour + utc.minute / 60 + (utc.second + utc.microsecond / 1e6) / 3600
    place = longitude_deg, latitude_deg, altitude_km
    *_, profile = sh_library.IRI_density_1day(
        utc.year, utc.month, utc.day, hours, *place, f107, old_output=False
    )
    east, north, up = (1e-9 * nanotesla.item() for nanotesla in ppigrf.igrf(*place, utc))
    # Version 0, since MSIS 2 is not free for commercial use. All three indices, or it downloads.
    air = pymsis.calculate(np.datetime64(utc), *place, f107, f107, [[ap] * 7], version=0).ravel()
    return Conditions(
        profile.item(),
        (east, north, up),
        float(np.nansum(air[_NEUTRALS], dtype=float)),
        float(air[pymsis.Variable.TEMPERATURE]),
    )


def collision_rate_per_s(
    electron_density_m3: float, neutral_density_m3: float, electron_temperature_k: float
) -> float:
    """Electron-neutral plus electron-ion collisions, by Nicolet's formulas.

    As given in M. C. Kelley, The Earth's Ionosphere, in cm⁻³.
    """
    electrons, neutrals = electron_density_m3 / 1e6, neutral_density_m3 / 1e6
    coulomb = 34 + 4.18 * math.log10(electron_temperature_k**3 / electrons)
    return (
        5.4e-10 * neutrals * math.sqrt(electron_temperature_k)
        + coulomb * electrons * electron_temperature_k**-1.5
    )
