"""Step 3: the T matrix of each state at each length."""

import math
from collections import defaultdict

from vlfwf.errors import ModelError
from vlfwf.physics.dielectric import Medium
from vlfwf.physics.kernel.routes import build_kernel
from vlfwf.physics.kernel.table import Kernel
from vlfwf.physics.matrix.assembly import build_system, wants_finer_kernel
from vlfwf.physics.methods import METHODS
from vlfwf.physics.problem import Problem
from vlfwf.physics.wire import Wire
from vlfwf.steps.block import compute_block
from vlfwf.steps.job import Job
from vlfwf.storage.records import Record, from_record, read_records


def run(job: Job) -> None:
    settings, method = job.settings, job.settings["method"]
    kernels = defaultdict(list)
    for path in job.inputs["kernel"]:
        for record in read_records(path):
            kernels[record["state"]].append(record)

    sources = []
    for state in read_records(job.inputs["dielectric"][0]):
        wavelength_m = state.get("e_wavelength_m", math.nan)
        lengths = [(length, math.nan) for length in settings["length_m"]]
        lengths += [(count * wavelength_m, count) for count in settings["length_wavelengths"]]
        sources += [
            state | {"method": method, "length_m": length, "length_wavelengths": count}
            for length, count in lengths
        ]

    def compute(case: Record) -> Record:
        wire = Wire.from_options(case["length_m"], **settings["antenna"])
        kernel = _serving(kernels[case["state"]], wire.length_m)
        medium = from_record(Medium, case)
        tolerance = settings["tolerance"]
        problem = Problem(METHODS[method], medium, case["theta_deg"], wire, tolerance)
        system = build_system(problem, kernel)
        if wants_finer_kernel(system.relative_error, system.kernel_error, tolerance):
            finer = build_kernel(problem.method, problem.tube, wire.length_m, tolerance / 30)
            system = build_system(problem, finer)
        return vars(system)

    compute_block(job, sources, compute)


def _serving(kernels: list[Record], length_m: float) -> Kernel | None:
    """The shortest kernel that reaches. A wire too long for all is refused by the next call."""
    if not kernels:
        return None
    record = next((record for record in kernels if record["reach_m"] >= length_m), kernels[-1])
    if record["failure"]:
        raise ModelError(record["failure"])
    return from_record(Kernel, record)
