"""Step 1: the tensor and the plane waves of each state."""

from vlfwf.constants import LIGHT_SPEED_M_PER_S
from vlfwf.geospace.environment import angle_to_field_deg, resolve_environment, species_of
from vlfwf.physics import dielectric
from vlfwf.steps.block import compute_block
from vlfwf.steps.job import Job
from vlfwf.storage.quantities import ENVIRONMENT
from vlfwf.storage.records import Record


def run(job: Job) -> None:
    environments = {name: resolve_environment(p) for name, p in job.settings["plasmas"].items()}
    sources = []
    for index, state in enumerate(job.settings["states"]):
        environment = environments[state["plasma"]]
        source = {name: environment[name] for name in ENVIRONMENT if name in environment}
        source["ions"] = ";".join(f"{name}:{ion[0]:g}" for name, ion in environment["ions"].items())
        source |= state | {"state": index}
        if "axis_enu" in state:
            source["theta_deg"] = angle_to_field_deg(state["axis_enu"], environment["field_enu_t"])
        sources.append(source)

    def compute(source: Record) -> Record:
        species = species_of(environments[source["plasma"]])
        medium = dielectric.dielectric_tensor(species, source["frequency_hz"])
        k_o, k_e = dielectric.wavenumbers_per_m(medium, source["theta_deg"])
        return vars(medium) | {
            "beta_o_per_m": k_o.real,
            "alpha_o_per_m": k_o.imag,
            "beta_e_per_m": k_e.real,
            "alpha_e_per_m": k_e.imag,
            "e_refractive_index": k_e.real * LIGHT_SPEED_M_PER_S / medium.omega_rad_s,
            "e_wavelength_m": dielectric.e_wavelength_m(medium, source["theta_deg"]),
            "critical_angle_deg": dielectric.critical_angle_deg(medium),
        }

    compute_block(job, sources, compute, also_keep=tuple(ENVIRONMENT))
