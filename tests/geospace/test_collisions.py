import math
import statistics
from datetime import datetime

import pymsis
import pytest

from vlfwf.errors import ModelError
from vlfwf.geospace.air import air_at, air_column
from vlfwf.geospace.collisions import collision_rate_per_s
from vlfwf.geospace.place import Place


def nicolet_over_schunk_and_nagy(place, f107):
    """Electron-neutral rates at the neutrals' temperature, with ap = 4.

    The second is from Table 4.6 of Schunk and Nagy, Ionospheres, in cm⁻³.
    """
    air, [species] = air_at(place, f107, 4), air_column(place, f107, 4, [place.altitude_km])
    kelvin, root = air.temperature_k, math.sqrt(air.temperature_k)
    rates = {
        "N2": 2.33e-11 * (1 - 1.21e-4 * kelvin) * kelvin,
        "O2": 1.82e-10 * (1 + 3.6e-2 * root) * root,
        "O": 8.9e-11 * (1 + 5.7e-4 * kelvin) * root,
        "HE": 4.6e-10 * root,
        "H": 4.5e-9 * (1 - 1.35e-4 * kelvin) * root,
    }
    theirs = sum(rate * species[pymsis.Variable[name]] / 1e6 for name, rate in rates.items())
    # One electron in a cubic metre leaves the collisions with neutrals alone.
    return collision_rate_per_s(1, air.density_m3, kelvin) / theirs


@pytest.mark.parametrize("height_km", [100, 110, 120, 150, 200])
def test_nicolets_rate_exceeds_schunk_and_nagys_by_what_the_manual_says(height_km):
    """docs/places.md: from 1.1 to 2.3 times, and typically 1.4 to 1.9."""
    ratios = [
        nicolet_over_schunk_and_nagy(
            Place(latitude, 10, height_km, datetime(2020, 4, 1, hour)), 130
        )
        for latitude in (-60, 0, 45)
        for hour in (0, 12)
    ]
    assert 1.1 < min(ratios) <= max(ratios) < 2.3
    assert 1.4 <= round(statistics.median(ratios), 1) <= 1.9


@pytest.mark.parametrize("temperature_k", [50, 1e5])
def test_the_formulas_are_refused_outside_their_temperatures(temperature_k):
    with pytest.raises(ModelError, match=r"^no collision formula: .*electron_temperature_k"):
        collision_rate_per_s(1e11, 1e15, temperature_k)
