"""One study with all that is awkward: its encoding, its names, and cases that have no answer."""

import math
import sys
from pathlib import Path

import pandas as pd
import pytest
import skrf
import xarray as xr

from tests.workflow.running import SMALL_STUDY, run

pytestmark = pytest.mark.xdist_group("awkward")
NAMES = ["=cmd|'/c calc'!A1", "../Tromsø $\\frac{ </script><b>; touch x"]
STUDY = """\
name: "../up/{x} $(touch x) é {{7*7}}"
frequency_hz: [3e5, 1e6, 2e6, 1.3e7]
length_m: 045
antenna: {radius_m: 1/100}
plasmas: états.csv
block_size: 1000
"""
# The first state's plasma frequency is 2 MHz exactly, and it has no collisions.
TABLE = f"""\
Name;Plasma_Frequency_rad_s;Magnetic_Field_T;Collision_Rate_per_s;Theta_deg
{NAMES[0]};{str(4e6 * math.pi).replace(".", ",")};4E-05;0;40
"{NAMES[1]}";1,8E+07;4E-05;1E+05;70,5
"""


def vlfwf_run(folder, *arguments):
    study = ["--cores", "2", "in put/study.yaml", "--config", "drive_v=2"]
    return run([sys.executable, "-m", "vlfwf", "run", *study, *arguments], folder)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("awkward")


@pytest.fixture(scope="module")
def finished(folder):
    (folder / "in put").mkdir()
    (folder / "in put/study.yaml").write_text(STUDY, encoding="utf-16", newline="\r\n")
    (folder / "in put/états.csv").write_text(TABLE, encoding="cp1252")
    return vlfwf_run(folder)


@pytest.fixture(scope="module")
def results(folder, finished):
    [only] = (folder / "results").iterdir()
    return only


def test_python_may_be_installed_where_a_shell_would_stumble(tmp_path):
    prefix = tmp_path / "Ann's $HOME (2)"
    prefix.symlink_to(sys.prefix)
    (tmp_path / "study.yaml").write_text(SMALL_STUDY, encoding="utf-8")
    python = prefix / Path(sys.executable).relative_to(sys.prefix)
    run([python, "-m", "vlfwf", "run", "--until", "compute_dielectric"], tmp_path)
    assert list(tmp_path.glob("results/small/stages/dielectric/*.nc"))


def test_names_stay_text(folder, results):
    assert {path.name for path in folder.iterdir()} == {"in put", "results", ".snakemake"}
    assert not list(folder.rglob("x"))
    assert set(pd.read_csv(results / "impedance.csv")["plasma"]) == {"'" + NAMES[0], NAMES[1]}
    assert "&lt;b&gt;" in (results / "tables/summary.html").read_text("utf-8")


def test_names_stay_text_in_the_report(folder, finished):
    vlfwf_run(folder, "--report", "in put/report.html")
    page = (folder / "in put/report.html").read_text("utf-8")
    assert "</script><b>" not in page and "é 49" not in page


def test_angles_are_paired_and_overrides_apply(results):
    with xr.open_dataset(results / "impedance.nc") as dataset:
        assert dataset["theta_deg"].sel(plasma=NAMES).to_numpy().tolist() == [40, 70.5]
        case = dataset.sel(plasma=NAMES[1], frequency_hz=1e6, length_m=45)
        magnitude = math.hypot(case["resistance_ohm"].item(), case["reactance_ohm"].item())
        assert case["feed_current_a"].item() == pytest.approx(2 / magnitude)


def test_a_case_without_an_answer_keeps_its_row_and_is_counted(finished, results):
    table = pd.read_csv(results / "impedance.csv")
    [row] = table.query("status != 'ok'").itertuples()
    assert (len(table), row.status, row.frequency_hz) == (8, "refused", 2e6)
    assert "plasma frequency" in row.cause and math.isnan(row.resistance_ohm)
    assert "8 cases: 7 ok, 0 flagged, 1 refused" in finished.output


def test_scikit_rf_reads_the_sweeps_back(results):
    table = pd.read_csv(results / "impedance.csv").query("status == 'ok'")
    for angle, sweep in table.groupby("theta_deg"):
        [path] = (results / "touchstone").glob(f"*_{angle:g}deg_45m.s1p")
        network = skrf.Network(str(path))
        assert network.f.tolist() == sweep["frequency_hz"].tolist()
        expected = (sweep["resistance_ohm"] + 1j * sweep["reactance_ohm"]).to_numpy()
        assert network.z[:, 0, 0] == pytest.approx(expected, rel=1e-9)
