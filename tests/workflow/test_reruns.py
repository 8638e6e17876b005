"""One study, edited again and again, with the jobs of each run counted."""

import shutil

import pytest

from tests.cases import ROOT, read_rows
from tests.workflow.running import NUMBERS_ONLY, SMALL_STUDY, command, files_in, run

pytestmark = pytest.mark.slow
RESPELT = """\
# The same study, said differently.
plasmas:
  night: {collision_rate_per_s: 2e2, electron_density_m3: 100e9, magnetic_field_t: 0.00005}
  day: {electron_density_m3: 1.4E+12, magnetic_field_t: 5e-5, collision_rate_per_s: 1000.0}
antenna: {radius_m: 1/100}
length_m: [100]
theta_deg: [060, 30]
frequency_hz: 12.5e3
name: small
"""


def test_edits_rerun_only_what_changed_and_end_as_a_run_from_nothing(tmp_path):
    clone = tmp_path / "clone"
    for name in ("vlfwf", "workflow", "profiles"):
        shutil.copytree(ROOT / name, clone / name)
    shutil.copy(ROOT / "Snakefile", clone)

    def run_with(text, *arguments, folder=clone):
        (folder / "study.yaml").write_text(text)
        return run(
            command("--configfile", "study.yaml", *arguments, snakefile=clone / "Snakefile"), folder
        )

    def edit_code(module, old, new):
        path = clone / "vlfwf" / module
        assert old in path.read_text("utf-8")
        path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")

    results = clone / "results" / "small"
    assert run_with(SMALL_STUDY).stage_jobs == [2] * 5
    assert "Nothing to be done" in run_with(RESPELT).output

    edit_code("figures/style.py", 'set_dpi(STYLE["savefig.dpi"])', "set_dpi(40)")
    size = (results / "figures/angle.png").stat().st_size
    assert set(run_with(SMALL_STUDY).jobs) == {
        "prepare_folder",
        "draw_figures",
        "all",
    }
    assert (results / "figures/angle.png").stat().st_size < size / 2

    study = SMALL_STUDY.replace("1e11", "2e11")
    assert run_with(study, *NUMBERS_ONLY).stage_jobs == [1] * 5
    assert not (results / "figures/angle.png").exists(), "an outdated figure was left in view"

    # A removal runs no stage, and is noticed even without Snakemake's own records.
    shutil.rmtree(clone / ".snakemake")
    study = study[: study.index("  night")]
    assert run_with(study, *NUMBERS_ONLY).stage_jobs == [0] * 5
    assert {row["plasma"] for row in read_rows(results / "impedance.csv")} == {"day"}

    study = study.replace("length_m: 100", "length_m: [70, 100]")
    assert run_with(study, *NUMBERS_ONLY).stage_jobs == [0, 0, 1, 1, 1]
    study += "drive_v: 5\n"
    assert run_with(study, *NUMBERS_ONLY).stage_jobs == [0, 0, 0, 1, 1]
    edit_code("physics/matrix/assembly.py", "relative_error=error", "relative_error=error / 2")
    before = (results / "impedance.csv").read_text()
    assert run_with(study).stage_jobs == [0, 0, 1, 1, 1]
    assert (results / "impedance.csv").read_text() != before

    (tmp_path / "fresh").mkdir()
    run_with(study, folder=tmp_path / "fresh")
    edited, fresh = files_in(results), files_in(tmp_path / "fresh/results/small")
    assert edited.keys() == fresh.keys()
    assert [name for name in fresh if edited[name] != fresh[name]] == []
