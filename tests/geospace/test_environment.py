import math

import pytest

import vlfwf
from tests.cases import PAPER_ANTENNA, PAPER_HZ, impedance, plasma
from vlfwf.geospace.collisions import collision_rate_per_s
from vlfwf.geospace.environment import angle_to_field_deg, resolve_environment
from vlfwf.study.plasma import describe_plasma

PLACE = {
    "latitude_deg": 45,
    "longitude_deg": 10,
    "altitude_km": 350,
    "time": "2020-04-01 12:00",
    "f107": 100,
}


def environment(**keys):
    return resolve_environment(describe_plasma(vlfwf.Plasma(**PLACE | keys)))


@pytest.mark.parametrize("time", ["2020-04-01 12:00 UT", "2020-04-01T14:00+02:00"])
def test_the_check_point(time):
    """As PyIRI's sh_library and ppigrf give it when called directly."""
    found = environment(time=time)
    assert found["electron_density_m3"] == pytest.approx(3.277e11, abs=5e7)
    assert found["magnetic_field_t"] == pytest.approx(40_304.7e-9, abs=0.05e-9)
    assert angle_to_field_deg((0, 0, -1), found["field_enu_t"]) == pytest.approx(29.3, abs=0.05)


def test_electron_ion_collisions_meet_the_nrl_formulary():
    """ν = 2.91e-6 n lnΛ / T^1.5, with lnΛ = 23 - ln(√n / T^1.5), in cm⁻³ and eV."""
    density_cm3, temperature_ev = 1e6, 1500 / 11_604.5
    logarithm = 23 - math.log(math.sqrt(density_cm3) / temperature_ev**1.5)
    expected = 2.91e-6 * density_cm3 * logarithm / temperature_ev**1.5
    assert collision_rate_per_s(1e12, 0, 1500) == pytest.approx(expected, rel=0.1)


def test_neutrals_rule_the_collisions_at_90_km():
    """The US Standard Atmosphere has 7.1e19 m⁻³ and 187 K there."""
    expected = collision_rate_per_s(1, 7.1e19, 187)
    assert environment(altitude_km=90)["collision_rate_per_s"] == pytest.approx(expected, rel=0.3)


def test_the_defaults_are_recorded_and_can_be_set():
    default, hot = environment(), environment(electron_temperature_k=2500, ions="H+:1", ap=50)
    assert (list(default["ions"]), default["ap"], list(hot["ions"]), hot["ap"]) == (
        ["O+"],
        4,
        ["H+"],
        50,
    )
    assert default["electron_temperature_k"] < hot["electron_temperature_k"] == 2500
    assert hot["collision_rate_per_s"] < default["collision_rate_per_s"] / 2
    assert environment(collision_rate_per_s=0)["collision_rate_per_s"] == 0


def test_a_place_solves_as_its_numbers_do():
    found = environment()
    numbers = (
        found[key] for key in ("electron_density_m3", "magnetic_field_t", "collision_rate_per_s")
    )
    by_place, by_numbers = (
        impedance(vlfwf.solve(state, PAPER_ANTENNA, PAPER_HZ, 30))
        for state in (vlfwf.Plasma(**PLACE), plasma(*numbers, "O+:1"))
    )
    assert by_place == by_numbers


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("time", "2031-01-01"),
        ("time", "01/04/2020"),
        ("altitude_km", 20_000),
        ("altitude_km", 60),
        ("latitude_deg", 90),
        ("f107", 400),
        ("f107", None),
        ("magnetic_field_t", 5e-5),
    ],
)
def test_a_place_outside_the_models_is_refused_by_name(key, value):
    with pytest.raises(vlfwf.InputError, match=key):
        vlfwf.Plasma(**PLACE | {key: value})


@pytest.mark.parametrize(
    ("keys", "name"), [({"altitude_km": 1500}, "ions"), ({"f107": 280}, "f107")]
)
def test_a_stretched_default_is_warned_of(keys, name):
    with pytest.warns(vlfwf.AccuracyWarning, match=name):
        vlfwf.solve(vlfwf.Plasma(**PLACE | keys), PAPER_ANTENNA, PAPER_HZ, 30)
