"""What the model of the ground refuses, and what it flags."""

from dataclasses import fields

import numpy as np
import pytest

from tests.physics.ground import scenes
from vlfwf.doubts import NOT_CONVERGED
from vlfwf.errors import ModelError
from vlfwf.physics.ground.fields import ground_fields
from vlfwf.physics.ground.ionosphere import solve_ionosphere
from vlfwf.physics.ground.limits import antenna_doubts, field_doubts, ionosphere_doubts
from vlfwf.physics.ground.profile import Profile
from vlfwf.physics.ground.surface import Ground

pytestmark = pytest.mark.xdist_group("ground laws")
SOURCE = scenes.point_dipole(np.array([1.0, 0, 0]))


def kinds(doubts):
    return [doubt.kind for doubt in doubts]


@pytest.mark.parametrize(
    ("options", "limit"),
    [
        ({"dip_deg": 0}, "no whistler at the source"),
        ({"altitude_km": 30}, "no whistler at the source"),
        ({"altitude_km": 90}, "source too low"),
        ({"frequency_hz": 100e3}, "frequency out of reach"),
        ({"frequency_hz": 50}, "frequency out of reach"),
    ],
)
def test_what_has_no_answer_is_refused_by_name(options, limit):
    with pytest.raises(ModelError, match=f"^{limit}: "):
        scenes.solved("night.csv", **options)


def test_a_plasma_with_no_field_or_no_air_under_it_is_refused():
    slab = Profile(np.array([0, 500.0]), np.full(2, 1e11), np.full(2, 1e3))
    with pytest.raises(ModelError, match=r"^no waveguide: "):
        solve_ionosphere(slab, (), 5e-5, 60, 300, 12_500)
    with pytest.raises(ModelError, match=r"^no whistler at the source: "):
        solve_ionosphere(scenes.read_profile("day.csv"), (), 0, 60, 300, 12_500)


def test_a_profile_that_is_jagged_all_the_way_up_is_refused():
    night, rows_km = scenes.read_profile("night.csv"), np.arange(60, 900, 0.1)
    density_m3, rate_per_s = (
        np.interp(rows_km, night.altitude_km, column)
        for column in (night.electron_density_m3, night.collision_rate_per_s)
    )
    density_m3[::2] *= 10
    with pytest.raises(ModelError, match=r"^profile too rough: "):
        solve_ionosphere(Profile(rows_km, density_m3, rate_per_s), (), 5e-5, 60, 850, 12_500)


@pytest.mark.parametrize("east_km", [4001, np.nan])
def test_a_receiver_out_of_reach_is_refused(east_km):
    with pytest.raises(ModelError, match=r"^receiver too far: "):
        ground_fields(scenes.solved("night.csv"), SOURCE, Ground(), [0, east_km], 0)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, []),
        ({"dip_deg": -22, "frequency_hz": 4000}, ["low dip"]),
        ({"altitude_km": 1200, "frequency_hz": 4000}, ["high source"]),
        ({"altitude_km": 80}, ["low source"]),
        ({"frequency_hz": 800}, ["untested frequency"]),
    ],
)
def test_an_uncertain_ionosphere_is_flagged_by_name(options, expected):
    assert kinds(ionosphere_doubts(scenes.solved("day.csv", **options))) == expected


def test_a_long_wire_is_flagged_only_if_it_spans_much_height():
    assert antenna_doubts(scenes.solved("night.csv"), 2000) == []
    assert kinds(antenna_doubts(scenes.solved("night.csv"), 20_000)) == ["tall antenna"]


def test_a_far_or_uncertain_field_is_flagged():
    assert field_doubts([0, 3000], 0, [0.001, 0.02]) == []
    assert kinds(field_doubts(3000, 500, 0.001)) == ["untested range"]
    (doubt,) = field_doubts([0, 100, 200], 0, [0.001, 0.5, 0.01])
    assert doubt.kind == NOT_CONVERGED
    assert "1 of 3 places" in doubt.text


def test_a_sharp_boundary_and_rows_of_zeros_are_served():
    profile = Profile(np.array([88, 90, 500.0]), np.array([0, 1e10, 1e11]), np.array([1e5, 1e5, 0]))
    ionosphere = solve_ionosphere(profile, (), 5e-5, 70, 300, 3000)
    found = ground_fields(ionosphere, SOURCE, Ground(), [0, 800], 0)
    assert np.abs(found.b_t).min() > 0
    assert found.relative_error.max() < 0.03


def test_no_places_give_no_fields():
    assert ground_fields(scenes.solved("night.csv"), SOURCE, Ground(), [], []).b_t.shape == (0, 3)


def test_the_record_is_a_few_hundred_kilobytes_of_numbers():
    ionosphere = scenes.solved("night.csv")
    arrays = [np.asarray(getattr(ionosphere, field.name)) for field in fields(ionosphere)]
    assert {array.dtype.kind for array in arrays} <= set("ifc")
    assert sum(array.nbytes for array in arrays) < 500e3
