"""Time the solver beside NEC-2, on one core, in one run. Needs Debian's nec2c, and Linux.

python -m tests.benchmarks.solver           the workloads, transmitters, then the paper's plasma
python -m tests.benchmarks.solver 1 2 3     other draws of the workloads' families, by seed

Times are processor times, which other work on the machine disturbs least.
"""

import contextlib
import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import warnings
from collections import defaultdict
from functools import partial
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np

import vlfwf
from tests import cases
from vlfwf.physics.matrix.assembly import build_system

ANGLES_DEG = [0, 1, *range(5, 91, 5)]
PAPER = cases.medium_of(cases.PAPER_PLASMA, cases.PAPER_HZ)
# A 100 m dipole of 201 segments in vacuum, at 1.499 MHz.
NEC_DECK = "CE\nGW 1 201 0 0 -50 0 0 50 0.01\nGE 0\nEX 0 1 101 0 1 0\nFR 0 1 0 0 1.499 0\nXQ\nEN\n"


def processor_seconds():
    used = (resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return np.array([usage.ru_utime + usage.ru_stime for usage in used])


def forget_cases():
    """Empty each cache that is keyed by a case. Unbounded ones hold only constant rules."""
    for name, module in list(sys.modules.items()):
        for function in vars(module).values() if name.startswith("vlfwf.") else ():
            if hasattr(function, "cache_info") and function.cache_info().maxsize:
                function.cache_clear()


def seconds(work, *arguments, of_child=False):
    """The better of two tries, each cold."""
    times = []
    for _ in range(2):
        forget_cases()
        started = processor_seconds()
        work(*arguments)
        times.append((processor_seconds() - started)[int(of_child)])
    return min(times)


def nec2(folder):
    subprocess.run(["nec2c", "-i", "dipole.nec", "-o", "dipole.out"], cwd=folder, check=True)


def report(what, ratios):
    worst, second = sorted(ratios, key=ratios.get, reverse=True)[:2]
    print(
        f"  {what:34} median {statistics.median(ratios.values()):5.2f}"
        f"   worst {ratios[worst]:5.2f} at {worst}   next {ratios[second]:5.2f}"
    )


def redrawn(rows, seed):
    """Other cases of the same families: the plasma, frequency, angle and wire of different rows."""
    random, families = np.random.default_rng(seed), defaultdict(list)
    for row in rows:
        families[row["family"]].append(row)
    groups = (
        ["frequency_hz"],
        ["electron_density_m3"],
        ["magnetic_field_t"],
        ["collision_rate_per_s"],
        ["theta_deg"],
        ["length_m"],
        ["radius_m", "coating_radius_m"],
    )
    drawn = [dict(row) for row in rows]
    for row in drawn:
        for keys in groups:
            donor = random.choice(families[row["family"]])
            row.update({key: donor[key] for key in keys})
    return drawn


def time_workloads(rows, nec_seconds):
    ratios, units, statuses = defaultdict(dict), [], []
    for line, row in enumerate(rows, 2):
        plasma, antenna = (
            kind(**{key: row[key] for key in kind.model_fields if row.get(key)})
            for kind in (vlfwf.Plasma, vlfwf.Antenna)
        )
        solve = partial(vlfwf.solve, plasma, antenna, row["frequency_hz"], row["theta_deg"])
        try:
            statuses.append(solve().status)
        except vlfwf.ModelError:
            statuses.append("refused")
            continue
        units.append(nec_seconds())
        ratios["all"][f"line {line}"] = ratios[row["family"]][f"line {line}"] = (
            seconds(solve) / units[-1]
        )
    print(
        f"{len(rows)} workloads, {statuses.count('flagged')} flagged and "
        f"{statuses.count('refused')} refused, over NEC-2's {1e3 * np.median(units):.1f} ms"
    )
    for family, each in ratios.items():
        report(family, each)


def time_transmitters(rows, nec_seconds):
    """The low-orbit cases, at lengths of 80 to 500 m, with the kinetic sheath and a power."""
    ratios, random = defaultdict(dict), np.random.default_rng(0)
    for line, row in enumerate(rows, 2):
        if row["family"] != "low_orbit_sheath":
            continue
        row = row | {"length_m": 80 * (500 / 80) ** random.uniform()}
        keys = {key: row[key] for key in vlfwf.Plasma.model_fields if row.get(key)}
        keys = {"ions": "O+:1", "electron_temperature_k": 1500, "flow_speed_m_s": 7600} | keys
        wire = {key: row[key] for key in ("length_m", "radius_m")}
        case = vlfwf.Plasma(**keys), vlfwf.Antenna(**wire, sheath="kinetic")
        for watts in (10, 100, 1000):
            solve = partial(
                vlfwf.solve, *case, row["frequency_hz"], row["theta_deg"], drive_w=watts
            )
            with contextlib.suppress(vlfwf.ModelError):
                ratios["all"][f"line {line}, {watts} W"] = ratio = seconds(solve) / nec_seconds()
                ratios[f"{watts} W"][f"line {line}"] = ratio
    print(f"{len(ratios['all'])} transmitters in low orbit, with the sheath")
    for what, each in ratios.items():
        report(what, each)


def whole_case(method, theta_deg, length_m=100):
    antenna = vlfwf.Antenna(length_m=length_m, radius_m=0.01)
    vlfwf.solve(cases.PAPER_PLASMA, antenna, cases.PAPER_HZ, theta_deg, method)


def time_papers_plasma(method, nec_seconds):
    ratios = defaultdict(dict)
    for angle in ANGLES_DEG:
        unit, problem = nec_seconds(), cases.problem_of(method, PAPER, angle)
        whole = {m: seconds(whole_case, method, angle, m) for m in (100, 1000, 2000, 20_000)}
        further = seconds(build_system, problem, cases.kernel_of(problem))
        for what, ratio in {
            "new plasma and angle": whole[100] / unit,
            "further length on a known kernel": further / unit,
            "1 km over 100 m, in time": whole[1000] / whole[100],
            "20 km over 2 km, in time": whole[20_000] / whole[2000],
        }.items():
            ratios[what][f"{angle}°"] = ratio
    print(f"{method} in the paper's plasma")
    for what, each in ratios.items():
        report(what, each)


def main():
    if not shutil.which("nec2c"):
        sys.exit("Needs NEC-2: apt-get install nec2c")
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    warnings.simplefilter("ignore", vlfwf.AccuracyWarning)
    rows, seeds = cases.read_rows(cases.DATA / "workloads.csv"), sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "dipole.nec").write_text(NEC_DECK)
        nec_seconds = partial(seconds, nec2, folder, of_child=True)
        for seed in seeds:
            time_workloads(redrawn(rows, int(seed)), nec_seconds)
            time_transmitters(redrawn(rows, int(seed)), nec_seconds)
        if not seeds:
            time_workloads(rows, nec_seconds)
            time_transmitters(rows, nec_seconds)
            for method in ("moments", "king"):
                time_papers_plasma(method, nec_seconds)
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB")


if __name__ == "__main__":
    main()
