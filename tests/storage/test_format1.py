"""What was stored in format version 1 must open, whole, in every release."""

import pytest

from tests.cases import DATA
from vlfwf.physics.coefficients import Current, solve_current
from vlfwf.physics.dielectric import Medium
from vlfwf.physics.kernel.table import Kernel
from vlfwf.physics.matrix.king import king_system
from vlfwf.physics.matrix.system import System
from vlfwf.storage.cases import read_cases, read_for_cases
from vlfwf.storage.netcdf import open_dataset
from vlfwf.storage.records import from_record, read_records
from vlfwf.study.load import load_study

FOLDER = DATA / "format1"
# The 100 m king row at 0° of data/impedance.csv, as R - iX.
EXPECTED_OHM = 279.249 + 391.729j


def stage(name):
    return read_records(FOLDER / f"stage_{name}.nc")[-1]


def test_each_stage_file_still_leads_to_the_impedance():
    medium, kernel = from_record(Medium, stage("dielectric")), from_record(Kernel, stage("kernel"))
    currents = [
        solve_current(king_system(medium, kernel, 0, 100, 0.01), 1),
        solve_current(from_record(System, stage("matrix")), 1),
        from_record(Current, stage("coefficients")),
    ]
    assert [1 / c.feed_current_a for c in currents] == pytest.approx([EXPECTED_OHM] * 3, rel=1e-3)
    assert stage("impedance")["resistance_ohm"] == pytest.approx(EXPECTED_OHM.real, rel=1e-3)


def test_the_final_files_and_the_resolved_study_still_open():
    with open_dataset(FOLDER / "impedance.nc") as dataset:
        reactance_ohm = dataset["reactance_ohm"].sel({"method": "king", "length_m": 100}).item()
    assert reactance_ohm == pytest.approx(-EXPECTED_OHM.imag, rel=1e-3)
    assert read_cases(FOLDER / "cases.nc")["length_m"].tolist() == [50, 100]
    [current] = read_for_cases(FOLDER / "cases.nc", "current_a", [1])
    assert 1 / current[0] == pytest.approx(EXPECTED_OHM, rel=1e-3)
    assert load_study(FOLDER / "study.yaml")[0].most_cases == 2
