"""Time the workflow on two cores beside the same solves in one process. Needs Linux.

python -m tests.benchmarks.scale            10,000 cases
python -m tests.benchmarks.scale --large    and 100,000 as well
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import yaml
from vlfwf.physics.matrix.methods import build_system

from vlfwf.geospace.environment import species_of
from vlfwf.physics.coefficients import solve_current
from vlfwf.physics.dielectric import dielectric_tensor
from vlfwf.physics.impedance import evaluate
from vlfwf.physics.kernel.routes import build_kernel
from vlfwf.physics.wire import Wire
from vlfwf.study.plasma import Plasma, describe_plasma


def make_study(plasmas):
    return {
        "name": "scale",
        "frequency_hz": 12_500,
        "theta_deg": [90 * i / 49 for i in range(50)],
        "length_m": [10 * i for i in range(5, 25)],
        "antenna": {"radius_m": 0.01},
        "plasmas": {
            f"state{i}": {
                "electron_density_m3": 1e11 * 20 ** (i / (plasmas - 1)),
                "magnetic_field_t": 5e-5,
                "collision_rate_per_s": 1000,
            }
            for i in range(plasmas)
        },
    }


def solve_in_one_process(study):
    """With one kernel for all lengths, as the workflow has."""
    started, hz = time.perf_counter(), study["frequency_hz"]
    for keys in study["plasmas"].values():
        medium = dielectric_tensor(species_of(describe_plasma(Plasma(**keys))), hz)
        for angle in study["theta_deg"]:
            kernel = build_kernel("moments", medium, angle, 0.01, max(study["length_m"]), 1e-3)
            for length_m in study["length_m"]:
                wire = Wire.from_options(length_m, 0.01)
                system = build_system("moments", medium, angle, wire, kernel, 1e-3)
                evaluate(solve_current(system, 1), wire, hz, 1)
    return time.perf_counter() - started


def run_workflow(study, folder):
    (folder / "study.yaml").write_text(yaml.safe_dump(study))
    times = []
    for extra in (["--dry-run"], []):
        started = time.perf_counter()
        command = [sys.executable, "-m", "vlfwf", "run", "--cores", "2", *extra]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        times.append(time.perf_counter() - started)
    cases = len(study["plasmas"]) * len(study["theta_deg"]) * len(study["length_m"])
    disk_kb = sum(path.stat().st_size for path in folder.rglob("*")) / 1e3
    largest_mb = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e3
    print((folder / "results/scale/summary.txt").read_text().split("\n")[0])
    print(f"  planning {times[0]:.1f} s, running {times[1]:.1f} s")
    print(f"  disk {disk_kb / cases:.1f} kB a case, largest process {largest_mb:.0f} MB")
    return times[1]


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--large", action="store_true")
    parser.add_argument("--keep", type=Path, help="a new folder to keep the results in")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        small, large = (Path(options.keep or scratch, name) for name in ("small", "large"))
        small.mkdir(parents=True)
        running_s = run_workflow(make_study(10), small)
        ideal_s = solve_in_one_process(make_study(10)) / 2
        ratio = running_s / (30 + 1.3 * ideal_s)
        print(f"  ideal {ideal_s:.1f} s; running over 30 s + 1.3 × ideal: {ratio:.2f}")
        if options.large:
            large.mkdir()
            growth = run_workflow(make_study(100), large) / running_s
            print(f"  time over that of 10,000 cases: {growth:.1f}")


if __name__ == "__main__":
    main()
