"""A study that fits a folder of sweeps."""

import re

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import vlfwf
from tests.cases import plasma
from tests.workflow.running import command, run

STUDY = """\
name: flight
fit:
  sweeps: sweeps [raw]
  length_m: 2
  radius_m: 0.005
  magnetic_field_t: 4e-5
  theta_deg: 40
  method: balmain
"""


def write_sweep(path, density_m3):
    random, antenna = np.random.default_rng(1), vlfwf.Antenna(length_m=2, radius_m=0.005)
    lines = ["# Hz Z RI R 1"]
    for frequency_hz in np.linspace(5e5, 8e6, 40):
        result = vlfwf.solve(plasma(density_m3, 4e-5, 2e5), antenna, frequency_hz, 40, "balmain")
        z = result.impedance_ohm * (1 + 0.003 * complex(*random.normal(size=2)))
        lines.append(f"{frequency_hz} {z.real} {z.imag}")
    path.write_text("\n".join(lines))


def test_a_bad_file_stops_nothing_and_only_new_or_changed_files_are_fitted(tmp_path):
    sweeps, results = tmp_path / "in/sweeps [raw]", tmp_path / "results/flight"
    sweeps.mkdir(parents=True)
    (tmp_path / "in/study.yaml").write_text(STUDY)
    densities = {"s2.s1p": 1e11, "s10.s1p": 2e11}
    for name, density_m3 in densities.items():
        write_sweep(sweeps / name, density_m3)
    (sweeps / "=$bad.s1p").write_text("# MHz S RI R 50\n1 0.5 oops\n")

    def run_study(*arguments):
        return run(command("--configfile", "in/study.yaml", *arguments), tmp_path).output

    assert "3 sweeps: 2 ok, 0 flagged, 1 refused" in run_study()
    table = pd.read_csv(results / "fits.csv")
    assert table["sweep"].tolist() == ["'=$bad.s1p", "s2.s1p", "s10.s1p"]
    assert table["cause"][0].startswith("bad file: =$bad.s1p, line 2")
    assert (results / "figures/density.png").stat().st_size

    densities |= {"s2.s1p": 5e10, "s3.s1p": 3e11}
    for name, density_m3 in densities.items():
        write_sweep(sweeps / name, density_m3)
    run_study("--until", "collect_results")
    [log] = results.glob("logs/fit/*.log")
    assert re.search("fitting 2 of 4 sweeps", log.read_text())
    fits = vlfwf.load(results)
    found = fits["electron_density_m3"].sel(sweep=list(densities)).to_numpy()
    assert found == pytest.approx(list(densities.values()), rel=0.01)
    with pytest.warns(vlfwf.AccuracyWarning, match="1 refused"):
        xr.testing.assert_equal(vlfwf.sweep(results / "study.yaml")["status"], fits["status"])


def test_a_pattern_that_matches_nothing_is_refused(tmp_path):
    (tmp_path / "study.yaml").write_text(STUDY.replace("sweeps [raw]", "'*.s1p'"))
    with pytest.raises(vlfwf.InputError, match=r"fit\.sweeps: no file matches .*\*\.s1p"):
        vlfwf.sweep(tmp_path / "study.yaml")
