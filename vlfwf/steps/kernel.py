"""Step 2: the kernel of each state, on a grid that serves every length of the study."""

from vlfwf.physics.dielectric import Medium
from vlfwf.physics.kernel.routes import build_kernel, route_changes_at_m
from vlfwf.physics.methods import METHODS
from vlfwf.physics.problem import Tube
from vlfwf.physics.proportions import LONGEST_M
from vlfwf.steps.block import compute_block
from vlfwf.steps.job import Job
from vlfwf.storage.records import Record, from_record, read_records


def run(job: Job) -> None:
    settings, method = job.settings, METHODS[job.settings["method"]]
    sources = []
    for state in read_records(job.inputs["dielectric"][0]):
        reaches = [0.0]
        if not state["failure"]:
            wavelengths_m = [n * state["e_wavelength_m"] for n in settings["longest_wavelengths"]]
            longest_m = min(max(settings["longest_m"] + wavelengths_m), LONGEST_M)
            change_m = route_changes_at_m(method, from_record(Medium, state))
            reaches = [change_m, longest_m] if 0 < change_m < longest_m else [longest_m]
        sources += [state | {"reach_m": reach} for reach in reaches]

    def compute(source: Record) -> Record:
        tube = Tube(from_record(Medium, source), source["theta_deg"], settings["outer_radius_m"])
        return vars(build_kernel(method, tube, source["reach_m"], settings["tolerance"]))

    compute_block(job, sources, compute, also_keep=("reach_m",))
