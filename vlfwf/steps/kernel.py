"""Step 2: the kernel of each state, on a grid that serves every length of the study."""

from vlfwf.geometry import LONGEST_M
from vlfwf.physics.dielectric import Medium
from vlfwf.physics.kernel.routes import build_kernel, kernel_reaches_m
from vlfwf.steps.block import compute_block
from vlfwf.steps.job import Job
from vlfwf.storage.records import Record, from_record, read_records


def run(job: Job) -> None:
    settings, method = job.settings, job.settings["method"]
    sources = []
    for state in read_records(job.inputs["dielectric"][0]):
        reaches = [0.0]
        if not state["failure"]:
            wavelengths_m = [n * state["e_wavelength_m"] for n in settings["longest_wavelengths"]]
            longest_m = min(max(settings["longest_m"] + wavelengths_m), LONGEST_M)
            reaches = kernel_reaches_m(method, from_record(Medium, state), longest_m)
        sources += [state | {"reach_m": reach} for reach in reaches]

    def compute(source: Record) -> Record:
        wire = source["theta_deg"], settings["outer_radius_m"], source["reach_m"]
        return vars(build_kernel(method, from_record(Medium, source), *wire, settings["tolerance"]))

    compute_block(job, sources, compute, also_keep=("reach_m",))
