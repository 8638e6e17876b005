"""Time the solver beside NEC-2, on one core, in one run. Needs Debian's nec2c, and Linux.

python -m tests.benchmarks.solver
"""

import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

from vlfwf.physics.matrix.methods import build_system

import vlfwf
from vlfwf.geospace.environment import species_of
from vlfwf.physics.coefficients import solve_current
from vlfwf.physics.dielectric import dielectric_tensor
from vlfwf.physics.impedance import evaluate
from vlfwf.physics.kernel.routes import build_kernel
from vlfwf.physics.wire import Wire
from vlfwf.study.plasma import describe_plasma
from vlfwf.tables import published

ANGLES_DEG = [0, 1, *range(5, 91, 5)]
PLASMA, HZ = vlfwf.Plasma(**published.PLASMA), published.FREQUENCY_HZ
MEDIUM = dielectric_tensor(species_of(describe_plasma(PLASMA)), HZ)
# A 100 m dipole of 201 segments in vacuum, at 1.499 MHz.
NEC_DECK = "CE\nGW 1 201 0 0 -50 0 0 50 0.01\nGE 0\nEX 0 1 101 0 1 0\nFR 0 1 0 0 1.499 0\nXQ\nEN\n"


def seconds(work, *arguments, repeats=5):
    """The best of a few tries, which is the least disturbed by other work."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work(*arguments)
        times.append(time.perf_counter() - started)
    return min(times)


def nec2(folder):
    subprocess.run(["nec2c", "-i", "dipole.nec", "-o", "dipole.out"], cwd=folder, check=True)


def whole_case(method, theta_deg, length_m=100):
    antenna = vlfwf.Antenna(length_m=length_m, radius_m=0.01)
    assert vlfwf.solve(PLASMA, antenna, HZ, theta_deg, method).status == "ok"


def further_length(method, theta_deg, kernel):
    wire = Wire.from_options(100, 0.01)
    system = build_system(method, MEDIUM, theta_deg, wire, kernel, 1e-3)
    evaluate(solve_current(system, 1), wire, HZ, 1)


def report(what, ratios):
    worst = max(ratios, key=ratios.get)
    rest = max(ratio for angle, ratio in ratios.items() if angle != worst)
    print(
        f"  {what:34} median {statistics.median(ratios.values()):5.2f}"
        f"   worst {ratios[worst]:5.2f} at {worst}°   next {rest:5.2f}"
    )


def main():
    if not shutil.which("nec2c"):
        sys.exit("Needs NEC-2: apt-get install nec2c")
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "dipole.nec").write_text(NEC_DECK)
        for method in ("moments", "king"):
            nec, new, further = {}, {}, {}
            for angle in ANGLES_DEG:
                nec[angle] = seconds(nec2, folder)
                new[angle] = seconds(whole_case, method, angle) / nec[angle]
                kernel = build_kernel(method, MEDIUM, angle, 0.01, 100, 1e-3)
                further[angle] = seconds(further_length, method, angle, kernel) / nec[angle]
            print(
                f"{method}, as a multiple of NEC-2's {1e3 * statistics.median(nec.values()):.1f} ms"
            )
            report("new plasma and angle", new)
            report("further length on a known kernel", further)
            for short_m in (100, 2000):
                growth = {
                    angle: seconds(whole_case, method, angle, 10 * short_m, repeats=2)
                    / seconds(whole_case, method, angle, short_m, repeats=2)
                    for angle in ANGLES_DEG
                }
                report(f"{10 * short_m} m over {short_m} m, in time", growth)
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3
    print(f"peak memory, 20 km wires included: {peak_mb:.0f} MB")


if __name__ == "__main__":
    main()
