from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from vlfwf import InputError
from vlfwf.geospace.environment import speed_across_m_s
from vlfwf.geospace.track import from_tle, track_point
from vlfwf.study.model import Study

# The International Space Station, as in the documentation of the sgp4 package.
TLE = (
    "1 25544U 98067A   19343.69339541  .00001764  00000-0  38792-4 0  9991",
    "2 25544  51.6439 211.2001 0007417  17.6667  85.6398 15.50103472202482",
)
START = datetime(2019, 12, 9, 18, tzinfo=UTC)
# Minutes, latitude, longitude, altitude and the velocity's direction, from Skyfield 1.55.
SKYFIELD = [
    (0, 42.6169, -90.8809, 416.635, (0.8410, 0.5410, 0.0015)),
    (30, 3.2691, 32.5290, 421.465, (0.6213, -0.7836, 0.0009)),
    (60, -46.8324, 150.4511, 431.876, (0.9043, 0.4269, -0.0022)),
]


def study_with(**keys):
    orbit = {
        "tle": TLE,
        "start": START,
        "duration_min": 92,
        "step_s": 240,
        "attitude": "radial",
        "f107": 100,
    }
    return Study(
        name="x", frequency_hz=1e4, length_m=100, antenna={"radius_m": 0.01}, orbit=orbit | keys
    )


@pytest.mark.parametrize(("minutes", "latitude", "longitude", "altitude", "heading"), SKYFIELD)
def test_frames_meet_skyfield(minutes, latitude, longitude, altitude, heading):
    point = track_point(from_tle(TLE), START + timedelta(minutes=minutes))
    place = point.latitude_deg, point.longitude_deg, point.altitude_km
    assert place == pytest.approx((latitude, longitude, altitude), abs=2e-3)
    # The velocity leaves the horizontal by about the eccentricity.
    assert point.axes["along_track"] == pytest.approx(heading, abs=2e-3)
    axes = np.array([point.axes[name] for name in ("radial", "along_track", "cross_track")])
    assert axes[0] == pytest.approx([0, 0, 1], abs=4e-3)
    assert np.linalg.det(axes) == pytest.approx(1)


@pytest.mark.parametrize("minutes", [0, 30, 60])
def test_the_flow_is_the_velocity_over_the_turning_earth(minutes):
    """Against the change of the geodetic position, with WGS 84's radii of curvature."""
    before, point, after = (
        track_point(from_tle(TLE), START + timedelta(minutes=minutes, seconds=s))
        for s in (-5, 0, 5)
    )
    latitude, squared_eccentricity = np.radians(point.latitude_deg), 6.69438e-3
    squeeze = 1 - squared_eccentricity * np.sin(latitude) ** 2
    east_km = 6378.137 / squeeze**0.5
    north_km = east_km * (1 - squared_eccentricity) / squeeze
    eastward = np.radians(after.longitude_deg - before.longitude_deg) * np.cos(latitude)
    northward = np.radians(after.latitude_deg - before.latitude_deg)
    moved_km = (
        eastward * (east_km + point.altitude_km),
        northward * (north_km + point.altitude_km),
        after.altitude_km - before.altitude_km,
    )
    assert point.flow_enu_m_s == pytest.approx(np.array(moved_km) * 1e3 / 10, abs=0.5)


def test_only_the_flow_square_to_the_wire_counts():
    assert speed_across_m_s((3, 4, 12), (0, 0, -5e-5)) == pytest.approx(5)
    assert speed_across_m_s((3, 4, 12), (6, 8, 24)) == pytest.approx(0, abs=1e-12)


def test_a_circular_orbit_has_its_height_and_inclination():
    track = study_with(tle=None, altitude_km=350, inclination_deg=60, step_s=30).orbit.track
    assert (track[0].latitude_deg, track[0].longitude_deg) == pytest.approx((0, 0), abs=0.2)
    assert track[0].altitude_km == pytest.approx(350, abs=5)
    assert max(point.latitude_deg for point in track) == pytest.approx(60, abs=0.3)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"tle": ["junk", "more junk"]}, "tle: is not a two-line element set"),
        ({"tle": [TLE[0], TLE[1].replace("51.6439", "52.6439")]}, "tle: line 2 fails its checksum"),
        ({"start": "2023-01-01"}, "tle: its epoch is 1118 days"),
        ({"altitude_km": 350}, "either tle, or altitude_km"),
        ({"tle": None, "altitude_km": 20_000, "inclination_deg": 0}, "altitude_km: 20000 is out"),
        ({"tle": None, "altitude_km": 1999, "inclination_deg": 90}, "orbit: at .* altitude_km 20"),
        (
            {"tle": None, "altitude_km": 350, "inclination_deg": 0, "start": "2029-12-31T23:00"},
            "duration_min",
        ),
        ({"attitude": "radail"}, "did you mean radial"),
        ({"f107": 400}, "f107: 400 is out of range"),
    ],
)
def test_an_orbit_outside_the_models_is_refused_by_name(keys, message):
    with pytest.raises(InputError, match=message):
        study_with(**keys)


def test_a_stale_tle_is_warned_of():
    assert study_with().notices() == []
    [notice] = study_with(start=START + timedelta(days=30)).notices()
    assert "tle: its epoch is 30 days away" in notice
