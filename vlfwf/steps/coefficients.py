"""Step 4: the amplitudes and the current at the drive voltage."""

from vlfwf.physics.coefficients import solve_current
from vlfwf.physics.drive import Drive
from vlfwf.physics.matrix.system import System
from vlfwf.steps.block import compute_block
from vlfwf.steps.job import Job
from vlfwf.storage.records import Record, from_record, read_records


def run(job: Job) -> None:
    def compute(case: Record) -> Record:
        return vars(
            solve_current(from_record(System, case), Drive("drive_v", job.settings["drive_v"]))
        )

    compute_block(job, read_records(job.inputs["matrix"][0]), compute)
