"""Time the workflow on two cores, each figure beside its yardstick in the same run. Needs Linux.

python -m tests.benchmarks.scale            a small study, planning, and 10,000 cases
python -m tests.benchmarks.scale --large    and 100,000 as well
python -m tests.benchmarks.scale --huge     memory alone, for 1,000,000 by the quickest method
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import yaml

from vlfwf.chain.blocks import BlockSize, blocks
from vlfwf.chain.grid import part_of
from vlfwf.chain.order import chain_for
from vlfwf.chain.solving import run_chain
from vlfwf.study.grid import study_grid
from vlfwf.study.model import Study

RUN = [sys.executable, "-m", "vlfwf", "run", "--cores", "2"]
ONE_RULE = 'rule one:\n    output: "one.nc"\n    script: "one.py"\n'
ONE_SCRIPT = "import xarray\nxarray.Dataset({'x': ('x', [1.0])}).to_netcdf(snakemake.output[0])\n"


def make_study(plasmas, angles=50, lengths=20, **keys):
    state = {"magnetic_field_t": 5e-5, "collision_rate_per_s": 1000}
    return {
        "name": "scale",
        "frequency_hz": 12_500,
        "theta_deg": [90 * i / (angles - 1) for i in range(angles)],
        "length_m": [50 + 10 * i for i in range(lengths)],
        "antenna": {"radius_m": 0.01},
        "plasmas": {
            f"state{i}": {"electron_density_m3": 2e12 / 20 ** (i / max(plasmas - 1, 1)), **state}
            for i in range(plasmas)
        },
    } | keys


FOUR_CASES = make_study(1, 2, 2, theta_deg=[30, 60])
ONE_LENGTH = make_study(
    1,
    theta_deg={"start": 1, "stop": 90, "count": 100},
    frequency_hz={"start": 3e3, "stop": 3e4, "count": 1000, "spacing": "log"},
    length_m=100,
)


def timed(command, files):
    """Seconds, lines printed, the largest process in MB, the kB left on disk, and CPU seconds."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as printed:
        for name, text in files.items():
            Path(folder, name).write_text(text)
        started = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=printed, stderr=printed)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - started, status
        printed.seek(0)
        lines = printed.read().decode().splitlines()
        assert not status, "\n".join(lines[-30:])
        disk_kb = sum(path.stat().st_size for path in Path(folder).rglob("*")) / 1e3
        return seconds, len(lines), usage.ru_maxrss / 1e3, disk_kb, usage.ru_utime + usage.ru_stime


def run(study, *arguments):
    return timed([*RUN, *arguments], {"study.yaml": yaml.safe_dump(study)})


def in_turn(first, second, tries=3):
    """The best of a few tries of each."""
    return map(min, zip(*((first(), second()) for _ in range(tries)), strict=True))


def solves_alone_s(study):
    """The same chain in one process, with the same sharing of kernels, and nothing kept."""
    grid = study_grid(Study(**study))
    parts = [part_of(grid, block) for block in blocks(grid, BlockSize.in_memory(grid))]
    started = time.process_time()
    for part in parts:
        run_chain(part, chain_for(part))
    return time.process_time() - started


def sweep(plasmas, rounds, **keys):
    """The workflow and its ideal are timed in turn, since a machine's speed drifts."""
    study, cases, ratios = make_study(plasmas, **keys), 1000 * plasmas, []
    for _ in range(rounds or 1):
        seconds, _, largest_mb, disk_kb, cpu_s = run(study)
        sizes = f"{disk_kb / cases:.1f} kB a case, {largest_mb:.0f} MB"
        print(f"{cases:,} cases: {seconds:.1f} s, {sizes}")
        if not rounds:
            return
        ideal_s = solves_alone_s(study) / 2
        ratios.append(seconds / ideal_s)
        print(f"  over the ideal of {ideal_s:.1f} s: {ratios[-1]:.2f}")
        print(f"  of which {cpu_s / 2 / ideal_s:.2f} is work, and the rest an idle core")
    print(f"  median of {rounds}: {statistics.median(ratios):.2f}")


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--large", action="store_true")
    parser.add_argument("--huge", action="store_true")
    options = parser.parse_args()
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    if options.huge:
        return sweep(1000, rounds=0, methods="balmain")

    one_rule = [sys.executable, "-m", "snakemake", "--cores", "2"]
    (ours_s, lines, *_), (least_s, *_) = in_turn(
        lambda: run(FOUR_CASES),
        lambda: timed(one_rule, {"Snakefile": ONE_RULE, "one.py": ONE_SCRIPT}),
    )
    print(f"Four cases: {ours_s:.2f} s and {lines} lines")
    print(f"  over one rule's {least_s:.2f} s: {ours_s / least_s:.2f}")
    (large_s, *_), (small_s, *_) = in_turn(
        lambda: run(ONE_LENGTH, "-n"), lambda: run(FOUR_CASES, "-n")
    )
    print(f"Planning 100,000 cases of one length: {large_s:.2f} s")
    print(f"  over four cases' {small_s:.2f} s: {large_s / small_s:.2f}")
    sweep(10, rounds=5)
    return sweep(100, rounds=1) if options.large else None


if __name__ == "__main__":
    main()
