"""The workflow as a module of another, which passes it a study with axes of every kind."""

import pandas as pd
import pytest
import xarray as xr

import vlfwf
from tests.workflow.running import command, run

pytestmark = pytest.mark.xdist_group("module")
CONFIG = """\
samples: [a, b]
antenna_study:
  name: inner
  frequency_hz: 12500
  theta_deg: 30
  length_m: 100
  drive_a: [0.01, 0.1]
  antenna: {radius_m: [0.002, 0.01], sheath: kinetic}
  plasmas:
    f2:
      electron_density_m3: {start: 1e11, stop: 1e12, count: 2}
      magnetic_field_t: 5e-5
      collision_rate_per_s: 1000
      electron_temperature_k: 1500
      ions: {O+: 1}
  patterns: {drive_a: 0.1, radius_m: 0.01, electron_density_m3: 1e12}
  field_maps: {drive_a: 0.1, radius_m: 0.01, electron_density_m3: 1e12, count: 6}
"""
PARENT = """\
import vlfwf

configfile: "parent.yaml"

rule all:
    input:
        "copy.csv",

module steep:
    snakefile:
        vlfwf.SNAKEFILE
    config:
        {**config["antenna_study"], "theta_deg": 60}
    prefix:
        "at sixty"

module plain:
    snakefile:
        vlfwf.SNAKEFILE
    config:
        {
            **{k: config["antenna_study"][k] for k in ("frequency_hz", "theta_deg", "length_m")},
            "antenna": {"radius_m": 0.01},
            "plasmas": "states.csv",
            "methods": "balmain",
        }

use rule * from steep as steep_*
use rule * from plain as plain_*

rule copy:
    input:
        "results/plain/impedance.csv",
        rules.steep_all.input,
    output:
        "copy.csv",
    shell:
        "cp {input[0]} {output}"
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("parent")
    (folder / "parent.yaml").write_text(CONFIG)
    (folder / "Snakefile").write_text(PARENT)
    (folder / "states.csv").write_text("name,Ne [cm^-3],B [nT],collision_rate_per_s\nx,1e6,5e4,1e3")
    return folder


@pytest.fixture(scope="module")
def first_run(folder):
    return run(command("--cores", "2", snakefile="Snakefile"), folder)


@pytest.fixture(scope="module")
def steep(folder, first_run):
    return folder / "at sixty/results/inner"


def test_each_module_runs_the_study_that_it_is_passed(folder, first_run, steep):
    assert first_run.jobs["steep_settle_sheath"] and first_run.jobs["plain_build_matrix"]
    assert set(pd.read_csv(steep / "impedance.csv")["theta_deg"]) == {60}
    [row] = pd.read_csv(folder / "copy.csv").itertuples()
    assert (row.theta_deg, row.method, row.electron_density_m3) == (30, "balmain", 1e12)
    assert not (folder / "results/plain/figures/current.png").exists()


def test_sweep_returns_what_the_workflow_stored(steep):
    swept = vlfwf.sweep(steep / "study.yaml", currents=True)
    loaded = vlfwf.load(steep, currents=True)
    xr.testing.assert_identical(swept.drop_vars(swept.data_vars), loaded.drop_vars(swept.data_vars))
    for name, variable in swept.data_vars.items():
        assert variable.attrs == loaded[name].attrs
        same = xr.testing.assert_equal if variable.dtype == object else xr.testing.assert_allclose
        same(variable, loaded[name])
    with xr.open_dataset(steep / "impedance.nc") as stored:
        xr.testing.assert_equal(
            stored, loaded.drop_dims("position_fraction").drop_vars("impedance_ohm")
        )


def test_each_cases_inputs_are_columns_of_the_table(steep):
    table, dataset = pd.read_csv(steep / "impedance.csv"), vlfwf.load(steep)
    keys = ["electron_density_m3", "radius_m", "drive_a"]
    assert len(table) == 8 and table[keys].equals(table[keys].sort_values(keys))
    for row in table.to_dict("records"):
        cell = dataset.sel({key: row[key] for key in keys})
        assert cell["sheath_radius_m"].item() == pytest.approx(row["sheath_radius_m"], rel=1e-14)
        assert row["feed_current_a"] == pytest.approx(row["drive_a"])
        assert (row["sheath"], row["electron_temperature_k"]) == ("kinetic", 1500)


def test_a_chosen_case_has_its_pattern_and_its_fields(steep):
    keys = {"magnetic_field_t": 5e-5, "collision_rate_per_s": 1e3, "electron_temperature_k": 1500}
    plasma = vlfwf.Plasma(electron_density_m3=1e12, ions="O+:1", **keys)
    antenna = vlfwf.Antenna(length_m=100, radius_m=0.01, sheath="kinetic")
    result = vlfwf.solve(plasma, antenna, 12_500, 60, drive_a=0.1)
    [pattern], [fields] = (
        map(vlfwf.load, steep.glob(f"{k}/*.nc")) for k in ("patterns", "field_maps")
    )
    xr.testing.assert_allclose(
        pattern["power_w_per_sr"], result.pattern()["power_w_per_sr"], atol=0
    )
    corner = fields.isel(x_m=0, z_m=-1)
    [e], _ = result.fields([[corner["x_m"].item(), 0, corner["z_m"].item()]])
    assert abs(corner["e_v_per_m"].to_numpy() - e).max() < 0.02 * abs(e).max()
    assert len([*steep.glob("figures/pattern_*.png"), *steep.glob("figures/field_map_*.png")]) == 2


def test_a_second_call_does_nothing_but_damage_is_noticed_under_a_prefix(folder, steep):
    assert "Nothing to be done" in run(command("-c2", snakefile="Snakefile"), folder).output
    whole = (steep / "impedance.nc").read_bytes()
    (steep / "impedance.nc").write_bytes(whole[:100])
    run(command("--cores", "2", "--until", "steep_collect_results", snakefile="Snakefile"), folder)
    assert (steep / "impedance.nc").read_bytes() == whole
