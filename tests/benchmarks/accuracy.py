"""Print the figures of docs/validation.md. The tests hold the bounds; this shows the margins.

python -m tests.benchmarks.accuracy [random cases]
"""

import os
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np

import vlfwf
from tests import cases
from tests.physics.kernel import test_hankel, test_routes
from tests.physics.matrix import test_reaction
from vlfwf.physics.kernel.hankel import HankelProblem, by_quadrature

RANDOM_CASES = int(sys.argv[1]) if sys.argv[1:] else 2000


def show(what, pairs):
    deviations = [np.abs(ours / expected - 1).max() for ours, expected in pairs]
    print(f"{what:40} worst of {len(deviations):3}: {max(deviations):.1e}")


def reference_impedances(method):
    for row in cases.read_rows(cases.DATA / "impedance.csv"):
        if row["method"] == method:
            arguments, expected = cases.reference_case(row)
            yield np.complex128(cases.impedance(vlfwf.solve(*arguments))), expected


def reference_kernels():
    for theta_deg in (0, 1, 15, 45, 89):
        s, expected = test_hankel.reference_at(theta_deg)
        problem = HankelProblem.of(test_hankel.PAPER, theta_deg, 0.01)
        yield from zip(by_quadrature(problem, s, 12)[2], expected, strict=True)


def true_and_reported_error(seed):
    case = cases.random_case(seed)
    try:
        result, finer = vlfwf.solve(*case), vlfwf.solve(*case, tolerance=3e-5)
    except vlfwf.ModelError as refusal:
        print(f"seed {seed} is refused: {refusal}")
        return np.nan, np.nan, np.nan
    true = abs(cases.impedance(result) / cases.impedance(finer) - 1)
    return true, result.relative_error, finer.relative_error


def main():
    warnings.simplefilter("ignore", vlfwf.AccuracyWarning)
    show("kernel.csv", reference_kernels())
    for method in ("king", "moments"):
        show(f"impedance.csv, {method}", reference_impedances(method))
    show("the two routes", (test_routes.by_both_routes(*case) for case in test_routes.CASES))
    show("Balmain", (test_reaction.triangle_and_balmain(*c) for c in test_reaction.SHORT_CASES))
    for frequency_hz in (1.499e6, 12_500):
        result = vlfwf.solve(cases.VACUUM, cases.PAPER_ANTENNA, frequency_hz, 0)
        print(f"vacuum at {frequency_hz:g} Hz: {cases.impedance(result):.5g}")

    with ProcessPoolExecutor() as pool:
        errors = list(pool.map(true_and_reported_error, range(RANDOM_CASES)))
    true, reported, finer = np.transpose(errors)
    ratios, flagged = true / reported, reported > 1e-3
    print(f"{RANDOM_CASES} random cases, {flagged.sum()} flagged. True over reported error:")
    print(f"  median {np.nanmedian(ratios):.2f}, above 1 in {(ratios > 1).sum()}")
    print(f"  worst {np.nanmax(ratios):.2f}, for seed {np.nanargmax(ratios)}")
    print(f"  largest true error of an ok case: {np.nanmax(true[~flagged]):.1e}")
    print(f"  the finer run was not 3 times better in {(finer > reported / 3).sum()}")


if __name__ == "__main__":
    main()
