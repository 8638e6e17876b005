"""The figures of docs/layers.md: thick layers, and the sheath that is consistent with the drive.

python -m tests.benchmarks.sheath [layers] [reference] [workloads] [branches] [dsx]

All parts take about a minute. Times are CPU times, of the two solves of each case in turn.
"""

import os
import sys
import time
from collections import Counter, defaultdict
from dataclasses import replace

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np

from tests.cases import (
    DATA,
    PAPER_PLASMA,
    kernel_of,
    medium_of,
    plasma,
    read_rows,
    system_impedance,
)
from tests.physics.concentric import exact_impedance
from tests.physics.sheath.chain import case_of, drive_curve, solve, with_sheath
from vlfwf.errors import ModelError
from vlfwf.physics.dielectric import Medium
from vlfwf.physics.drive import Drive
from vlfwf.physics.matrix.assembly import build_system
from vlfwf.physics.methods import MOMENTS
from vlfwf.physics.problem import Problem
from vlfwf.physics.sheath.operating_point import settle
from vlfwf.physics.sheath.roots import scan
from vlfwf.physics.wire import Wire

# Powers of ten, between which each drive is drawn.
DRIVE_RANGES = {"drive_v": (-6, 4), "drive_a": (-6, 0), "drive_w": (-6, 3)}
TARGET = Drive("drive_w", 1.0)
# The workloads give neither; these are assumed. Each is in K and in m/s.
TEMPERATURE_AND_FLOW = defaultdict(
    lambda: (1500, 7600),
    radiation_belt=(5000, 5000),
    long_sounder=(5000, 5000),
    rocket_probe=(1000, 1000),
    laboratory=(20_000, 0),
)


def fixed_impedance(problem):
    return system_impedance(build_system(problem, kernel_of(problem)))


def layers():
    print("A vacuum layer against the exact concentric solution: error in Z, and R over exact R")
    shares = (1 / 100, 1 / 20, 1 / 10, 1 / 5, 1)
    print(f"  {'b/L':28}" + "".join(f"{share:15.2f}" for share in shares))
    for name, medium, length_m, radius_m in (
        ("belt, along the field", medium_of(plasma(1e9, 1e-6, 1, "H+:1"), 1e4), 82, 0.12),
        ("belt, no field", medium_of(plasma(1e9, 0, 1e3), 1e4), 82, 0.12),
        ("paper, along the field", medium_of(PAPER_PLASMA, 12_500), 100, 0.01),
        ("paper, no field", medium_of(plasma(1.4e12, 0, 1e3), 12_500), 100, 0.01),
        ("the fattest wire, no field", medium_of(plasma(1.4e12, 0, 1e3), 12_500), 100, 2),
        ("probe, permittivity 0.3", Medium(1e6, 0.3 + 0.01j, 0, 0.3 + 0.01j), 2, 0.005),
    ):
        cells = []
        for share in shares:
            if share * length_m <= radius_m:
                cells.append("")
                continue
            wire = Wire.from_options(length_m, radius_m, None, share * length_m, 1)
            problem = Problem(MOMENTS, medium, 0, wire, 1e-3)
            ours, exact = fixed_impedance(problem), exact_impedance(problem)
            cells.append(f"{abs(ours / exact - 1):.2%} {ours.real / exact.real:.2f}")
        print(f"  {name:28}" + "".join(f"{cell:>15}" for cell in cells))


def reference():
    print("data/transmitter.csv: ours over the reference")
    for row in read_rows(DATA / "transmitter.csv"):
        solved = solve(*case_of(row), Drive("drive_a", float(row["drive_a"])))
        print(
            f"  b {solved.sheath.sheath_radius_m / float(row['sheath_radius_m']):.3f}"
            f"  R {solved.impedance.real / float(row['resistance_ohm']):.3f}"
            f"  X {-solved.impedance.imag / float(row['reactance_ohm']):.3f}"
            f"  {solved.sheath.sheath_doubt or ''}"
        )


def workload_cases():
    """Each workload, with its guessed vacuum sheath taken off and a drive drawn for it."""
    random = np.random.default_rng(0)
    for row in read_rows(DATA / "workloads.csv"):
        temperature_k, flow = TEMPERATURE_AND_FLOW[row["family"]]
        row |= {"electron_temperature_k": temperature_k, "flow_speed_m_s": flow}
        row["ions"] = row["ions"] or "O+:1"
        if row["coating_permittivity"] == "1":
            row["coating_radius_m"] = ""
        key = str(random.choice(list(DRIVE_RANGES)))
        yield row["family"], *case_of(row), Drive(key, 10 ** random.uniform(*DRIVE_RANGES[key]))


def workloads():
    ratios, misses, causes = defaultdict(list), defaultdict(list), Counter()
    for family, problem, state, drive in workload_cases():
        scan.cache_clear()
        try:
            started = time.process_time()
            solved = solve(problem, state, drive)
            error = solved.error
            at_target, doubt = solved.in_sheath.required(TARGET.value)
            between = time.process_time()
            # The same wire and radius, as a lossless coating.
            coated = replace(problem.wire, coating_radius_m=solved.sheath.sheath_radius_m)
            with_sheath(replace(problem, wire=coated), state, None, drive)
            ratios[family].append((between - started) / (time.process_time() - between))
        except ModelError as refusal:
            causes["refused, " + str(refusal).split(":")[0]] += 1
            continue
        causes[str(solved.current.doubt or solved.sheath.sheath_doubt or "ok").split(":")[0]] += 1
        misses["error, mesh and sheath together"].append(error)
        if "not unique" not in str(solved.sheath.sheath_doubt):
            for other in (each for each in solved.drives if each.key != drive.key):
                again = solve(problem, state, other)
                if "not unique" not in str(again.sheath.sheath_doubt):
                    miss = abs(again.impedance / solved.impedance - 1)
                    misses["Z from another drive"].append(miss)
        if np.isnan(at_target):
            causes["no answer at the target, " + doubt.text.split(":")[0]] += 1
        elif "as wide as the arm" not in str(doubt):
            direct = solve(problem, state, TARGET).impedance
            misses["required Z"].append(abs(at_target / direct - 1))
            misses["required current"].append(abs((direct.real / at_target.real) ** 0.5 - 1))
    print("Time with the sheath and `required`, over that with a fixed coating: median, worst")
    ratios["all"] = [ratio for each in ratios.values() for ratio in each]
    for family, each in ratios.items():
        print(f"  {family:18}{np.median(each):6.2f}{max(each):6.1f}")
    print("At a tolerance of 1e-3: median, worst, and how many are above it")
    for name, each in misses.items():
        above = f"{np.count_nonzero(np.array(each) > 1e-3)} of {len(each)}"
        print(f"  {name:34}{np.median(each):8.0e}{max(each):8.1e}  {above}")
    for cause, count in causes.most_common():
        print(f"  {count:4} {cause}")


def branches():
    """On long wires that the sheath tunes through resonance, the search against a plain sweep."""
    coarse, tally = np.geomspace(1e-11, 1e-6, 61), Counter()
    row = {"collision_rate_per_s": 100, "ions": "O+:1", "radius_m": 0.002, "theta_deg": 60}
    row |= {"electron_temperature_k": 1500, "flow_speed_m_s": 7600, "electron_density_m3": 2e11}
    for frequency_hz, length_m, field_t in (
        (2e5, 560, 0),
        (2e5, 1700, 0),
        (1e5, 1100, 4e-5),
        (3e4, 3500, 4e-5),
        (12_500, 8000, 4e-5),
    ):
        row |= {"frequency_hz": frequency_hz, "length_m": length_m, "magnetic_field_t": field_t}
        problem, state = case_of(row)
        volts = drive_curve(problem, state, "drive_v", coarse)
        # Midway between the sweep's own values, so that it can tell on which side each lies.
        values = np.sqrt(volts[1:] * volts[:-1])[5:-5]
        # A resonance is a narrow dip, so the sweep is finer round each.
        dips = 1 + np.flatnonzero((volts[1:-1] < volts[:-2]) & (volts[1:-1] < volts[2:]))
        finer = np.ravel([np.geomspace(coarse[dip - 1], coarse[dip + 1], 22)[1:-1] for dip in dips])
        charges = np.append(coarse, finer)
        volts = np.append(volts, drive_curve(problem, state, "drive_v", finer))[charges.argsort()]
        charges.sort()
        for value in values:
            sheath = settle(problem, state, Drive("drive_v", value))
            crossings = np.flatnonzero(np.diff([*(volts > value), True]))
            low, high = charges[crossings[0] : crossings[0] + 2]
            is_first = bool(low < sheath.sheath_charge_c_per_m < high)
            tally[crossings.size > 1, "not unique" in str(sheath.sheath_doubt), is_first] += 1
    print("Against a sweep of the charge")
    for (several, flagged, is_first), count in sorted(tally.items()):
        print(f"  {count:4} {several = }, {flagged = }, on the first branch = {is_first}")


def dsx():
    print("DSX at 5 kV. All but the length is assumed: 0.12 m, 1e9 m^-3 of H+, 5000 K, 5 km/s")
    row = {"electron_density_m3": 1e9, "magnetic_field_t": 3e-6, "collision_rate_per_s": 1}
    row |= {"ions": "H+:1", "electron_temperature_k": 5000, "flow_speed_m_s": 5000}
    row |= {"length_m": 82, "radius_m": 0.12, "theta_deg": 90}
    for frequency_hz in (3e3, 1e4, 3e4):
        problem, state = case_of(row | {"frequency_hz": frequency_hz})
        solved = solve(problem, state, Drive("drive_v", 5000))
        vacuum = fixed_impedance(replace(problem, medium=Medium(frequency_hz, 1, 0, 1)))
        print(
            f"  {frequency_hz / 1e3:3.0f} kHz  b {solved.sheath.sheath_radius_m:5.1f} m"
            f"  R {solved.impedance.real / 1e3:6.2f} kΩ  X {-solved.impedance.imag / 1e3:7.1f} kΩ"
            f"  {-solved.impedance.imag / vacuum.imag:.0%} of vacuum"
            f"  {solved.sheath.sheath_doubt or ''}"
        )


PARTS = {part.__name__: part for part in (layers, reference, workloads, branches, dsx)}

if __name__ == "__main__":
    for name in sys.argv[1:] or PARTS:
        PARTS[name]()
