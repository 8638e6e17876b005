"""Step 5: Z_in and the design figures."""

import numpy as np

from vlfwf.physics.coefficients import Current
from vlfwf.physics.impedance import evaluate
from vlfwf.physics.wire import Wire
from vlfwf.steps.block import compute_block
from vlfwf.steps.job import Job
from vlfwf.storage.cases import POSITION_FRACTIONS
from vlfwf.storage.quantities import RESULTS
from vlfwf.storage.records import Record, from_record, read_records


def run(job: Job) -> None:
    def compute(case: Record) -> Record:
        current = from_record(Current, case)
        wire = Wire.from_options(case["length_m"], **job.settings["antenna"])
        result = evaluate(current, wire, case["frequency_hz"], job.settings["target_power_w"])
        positions_m = POSITION_FRACTIONS * wire.length_m / 2
        return {name: getattr(result, name) for name in RESULTS} | {
            "current_a": np.interp(positions_m, current.position_m, current.current_a),
            "paper_terms_a": current.paper_terms_a,
        }

    compute_block(job, read_records(job.inputs["coefficients"][0]), compute)
