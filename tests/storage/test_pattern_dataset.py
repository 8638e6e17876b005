"""A pattern as a Dataset, and its figure."""

import io

import numpy as np
import pytest
import xarray as xr

import vlfwf
from tests.physics.radiation.sources import standing_wave, stix
from vlfwf.errors import InputError
from vlfwf.figures.pattern import RAY_EDGES_DEG, by_ray, by_wave_normal, draw_pattern
from vlfwf.physics.radiation.pattern import pattern
from vlfwf.physics.radiation.power import electromagnetic_power_w
from vlfwf.storage.datasets import write_dataset
from vlfwf.storage.pattern import pattern_dataset
from vlfwf.version import versions

WHISTLER = standing_wave(stix(40, -30, -900), 30, 0.2, 2)
POINTS = np.array([[10, 20, 30], [40, 50, 60]])


@pytest.mark.parametrize(
    ("polar", "azimuth", "sizes"),
    [
        (60, 60, {}),
        ([5, 60], 60, {"polar_deg": 2}),
        (60, range(61), {"azimuth_deg": 61}),
        ([5, 60], [0, 60], {"polar_deg": 2, "azimuth_deg": 2}),
        (POINTS, POINTS, {"row": 2, "column": 3}),
        (60, POINTS, {"row": 2, "column": 3}),
    ],
)
def test_angles_become_coordinates(polar, azimuth, sizes):
    power = pattern_dataset(WHISTLER, polar, azimuth)["power_w_per_sr"]
    assert list(power.sizes.items()) == [("mode", 2), *sizes.items()]
    last = power.sel(mode="right").to_numpy().flat[-1]
    assert last == pytest.approx(pattern(WHISTLER, 60, 60).power_w_per_sr[0])


def test_a_dataset_is_labelled_and_survives_a_file(tmp_path):
    dataset = pattern_dataset(WHISTLER, azimuth_deg=0)
    case = {"theta_deg": 30, "frequency_hz": WHISTLER.medium.frequency_hz}
    assert dataset.attrs == versions() | case
    assert all(set(values.attrs) == {"units", "long_name"} for values in dataset.variables.values())
    dataset.to_netcdf(tmp_path / "pattern.nc")
    xr.testing.assert_identical(xr.load_dataset(tmp_path / "pattern.nc"), dataset)


@pytest.mark.parametrize(
    ("polar", "azimuth", "message"),
    [
        (181, 0, "polar_deg: must be from 0 to 180, not 181"),
        ([0, np.nan], 0, "polar_deg: must be finite"),
        (0, "north", "azimuth_deg: must be a number"),
        (1j, 0, "polar_deg: must be a number"),
        ([[1, 2], [3]], 0, "polar_deg: its rows"),
        (0, [], "azimuth_deg: is empty"),
        (POINTS[None], 0, "at most 2 dimensions"),
        (POINTS, [1, 2, 3], "needs another of its shape"),
        (np.zeros(4000), np.zeros(4000), "16,000,000 directions"),
    ],
)
def test_bad_angles_are_named(polar, azimuth, message):
    with pytest.raises(InputError, match=message):
        pattern_dataset(WHISTLER, polar, azimuth)


def test_binning_by_ray_keeps_the_power_and_beams_a_whistler():
    rays = by_ray(pattern_dataset(WHISTLER))
    rings = np.trapezoid(rays.electromagnetic, np.radians(rays.azimuth_deg))
    total_w = rings @ -np.diff(np.cos(np.radians(RAY_EDGES_DEG)))
    assert total_w == pytest.approx(electromagnetic_power_w(WHISTLER), rel=0.01)
    # Storey's limit: a whistler's rays stay within 19.5° of the field.
    assert not rays.whole[np.abs(rays.polar_deg - 90) < 70].any()


def test_in_vacuum_rays_and_wave_normals_have_one_pattern():
    source = standing_wave(stix(1, 1, 1), 30, 3, 1)
    rays = by_ray(pattern_dataset(source))
    normals = by_wave_normal(pattern_dataset(source, rays.polar_deg, rays.azimuth_deg))
    assert rays.whole == pytest.approx(normals.whole, abs=0.02 * normals.whole.max())


@pytest.mark.parametrize("source", [WHISTLER, standing_wave(stix(-1, -1, -1), 120, 1, 1)])
def test_the_figure_is_drawn_with_or_without_waves(source):
    figure = draw_pattern(pattern_dataset(source, azimuth_deg=range(0, 361, 30)), r"a $\b$ c")
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    assert sum(axes.name == "polar" for axes in figure.axes) == 2


def test_a_figure_needs_a_grid():
    with pytest.raises(InputError, match="needs a grid"):
        draw_pattern(pattern_dataset(WHISTLER, azimuth_deg=0), "")


def test_a_stored_pattern_is_small_and_unchanged(tmp_path):
    dataset, path = pattern_dataset(WHISTLER), tmp_path / "pattern.nc"
    write_dataset(path, dataset, {})
    assert path.stat().st_size < dataset.nbytes / 8
    assert vlfwf.load(path).equals(dataset)
