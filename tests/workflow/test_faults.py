"""Kills, full disks and bad studies. VLFWF_KILLS=30 makes a longer search."""

import ctypes
import os
import random
import resource
import signal
import subprocess
import sys
import time

import psutil
import pytest

from tests.workflow.running import NUMBERS_ONLY, SMALL_STUDY, command, files_in, run, run_study
from vlfwf.workflow.jobs.interrupts import INTERRUPTED
from vlfwf.workflow.workers import _Worker

pytestmark = pytest.mark.xdist_group("faults")
KILLS = int(os.environ.get("VLFWF_KILLS", 3))


@pytest.fixture(scope="module")
def clean_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clean")
    run_study(folder, SMALL_STUDY, *NUMBERS_ONLY)
    return files_in(folder / "results")


def assert_only_whole_files(folder, clean_run):
    found = {name: data for name, data in files_in(folder / "results").items() if "/." not in name}
    assert [name for name, data in found.items() if data != clean_run[name]] == []


def stage_times(folder):
    return {path: path.stat().st_mtime_ns for path in folder.glob("results/*/stages/*/*.nc")}


@pytest.mark.slow
@pytest.mark.parametrize("round_", range(max(1, KILLS // 3)))
def test_after_sigkill_the_documented_commands_finish_the_study(tmp_path, clean_run, round_):
    chance = random.Random(round_)
    (tmp_path / "study.yaml").write_text(SMALL_STUDY)
    words = command("--configfile", "study.yaml", *NUMBERS_ONLY)
    for _ in range(3):
        done = len(stage_times(tmp_path))
        with subprocess.Popen(
            words, cwd=tmp_path, start_new_session=True, stderr=subprocess.DEVNULL
        ) as process:
            while process.poll() is None and len(stage_times(tmp_path)) <= done:
                time.sleep(0.02)
            time.sleep(chance.uniform(0, 1))
            if process.poll() is None:
                children = psutil.Process(process.pid).children(recursive=True)
                os.killpg(process.pid, signal.SIGKILL)
                psutil.wait_procs(children, timeout=0.5)
        assert_only_whole_files(tmp_path, clean_run)
        run([*words, "--unlock"], tmp_path)

    before = stage_times(tmp_path)
    run(words, tmp_path)
    assert files_in(tmp_path / "results") == clean_run
    # Only the jobs that were running at the kill, one a core, may be done again.
    redone = [path for path, written in before.items() if stage_times(tmp_path)[path] != written]
    assert before and len(redone) <= os.cpu_count()


@pytest.mark.slow
def test_a_write_that_runs_out_of_room_leaves_no_result_and_loses_no_work(tmp_path, clean_run):
    """A limit on file size stands in for a full disk: writes past it fail part-way."""
    largest = {
        step: max(len(data) for name, data in clean_run.items() if step in name)
        for step in ("dielectric", "kernel")
    }
    limit = sum(largest.values()) // 2
    assert largest["dielectric"] < limit

    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    full = run_study(tmp_path, SMALL_STUDY, *NUMBERS_ONLY, check=False, preexec_fn=limit_file_size)
    assert full.code and full.stage_jobs[0] == 2 and not full.jobs["collect_results"]
    assert "Error in rule tabulate_kernel" in full.output
    assert_only_whole_files(tmp_path, clean_run)
    assert run_study(tmp_path, SMALL_STUDY, *NUMBERS_ONLY).stage_jobs[0] == 0
    assert files_in(tmp_path / "results") == clean_run


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1e11", "-1e11", "plasmas.night.electron_density_m3: -1e+11 is negative"),
        ("[30, 60]", "{start: 0, stop: 90, step: 1e-7}", "the limit is 2,000,000"),
    ],
)
def test_a_bad_study_is_refused_before_any_job_and_without_a_traceback(tmp_path, old, new, message):
    refused = run_study(tmp_path, SMALL_STUDY.replace(old, new), check=False)
    assert refused.code and message in refused.output
    assert "Traceback" not in refused.output and "Snakefile" not in refused.output
    assert not (tmp_path / "results").exists()


def obey_permissions():
    """Root would ignore them: this is prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE)."""
    if not os.geteuid():
        ctypes.CDLL(None).prctl(24, 1, 0, 0, 0)


@pytest.mark.parametrize("locked", [".", "results/small/figures"])
def test_a_folder_that_cannot_be_written_gets_one_line(tmp_path, locked):
    (tmp_path / "study.yaml").write_text(SMALL_STUDY)
    (tmp_path / locked).mkdir(parents=True, exist_ok=True)
    (tmp_path / locked).chmod(0o555)
    words = [sys.executable, "-m", "vlfwf", "run"]
    refused = run(words, tmp_path, check=False, preexec_fn=obey_permissions)
    *before, last = refused.output.splitlines()
    # Snakemake has by then named its profile, and said so if it could not open its log.
    assert refused.code == 2 and len(before) <= 2
    assert last == f"vlfwf: cannot write to {tmp_path / locked}: no permission"


def test_the_command_passes_on_ctrl_c_and_the_exit_code(tmp_path):
    words = [sys.executable, "-m", "vlfwf", "run"]
    (tmp_path / "study.yaml").write_text(SMALL_STUDY.replace("1e11", "-1"))
    assert run(words, tmp_path, check=False).code == 2
    (tmp_path / "study.yaml").write_text(SMALL_STUDY)
    options = {"stderr": subprocess.PIPE, "text": True, "start_new_session": True}
    with subprocess.Popen(words, cwd=tmp_path, **options) as process:
        next(line for line in process.stderr if "jobs done" in line)
        os.killpg(process.pid, signal.SIGINT)
        printed = process.stderr.read()
        assert "on user request" in printed and "Error in rule" not in printed
    assert process.returncode and not (tmp_path / "results/small/impedance.csv").exists()


@pytest.mark.parametrize("delay_s", [0, 0.01, 0.03, 0.2])
def test_ctrl_c_ends_a_starting_worker_in_silence(capfd, monkeypatch, delay_s):
    monkeypatch.setenv("PYTHONPATH", os.environ.get("PYTHONPATH", ""))
    worker = _Worker()
    with worker.process as process:
        worker.send({"modules": ["netCDF4", "scipy.special"]})
        time.sleep(delay_s)
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == INTERRUPTED
    assert not capfd.readouterr().err


def test_the_command_works_in_the_directory_that_it_is_given(tmp_path, clean_run):
    """Its first worker starts before Snakemake changes to that directory."""
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "elsewhere/study.yaml").write_text(SMALL_STUDY)
    words = [sys.executable, "-m", "vlfwf", "run", "elsewhere/study.yaml", "-d", "elsewhere"]
    run([*words, *NUMBERS_ONLY], tmp_path)
    assert files_in(tmp_path / "elsewhere/results") == clean_run
    assert not (tmp_path / "results").exists()
