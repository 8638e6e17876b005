"""Every job of a study.

A stage file is named after a hash of its settings, its code and the files that it is made from.
So it is either right for today's study or not asked for: no edit can leave a stale one in use.
The final files have fixed names, and each depends on an empty stamp file named in the same way.
"""

import json
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

from vlfwf.pipeline import products
from vlfwf.pipeline.blocks import length_blocks, state_blocks
from vlfwf.pipeline.fingerprints import code_fingerprint, fingerprint
from vlfwf.steps.job import Job
from vlfwf.storage.names import file_name
from vlfwf.study.load import resolved
from vlfwf.study.model import Study

STAGES = ("dielectric", "kernel", "matrix", "coefficients", "impedance")


class Plan:
    """`jobs[step][key]`, where the key is the value of the rule's one wildcard, if it has one."""

    def __init__(self, study: Study, block_size: int) -> None:
        self.study = resolved(study)
        self.folder = Path("results", file_name(study.name))
        self.jobs: dict[str, dict[str, Job]] = defaultdict(dict)
        self.uses_models = bool(study.orbit) or any(p.time for p in study.plasmas.values())
        self.cases = 0
        dielectric_of = self._plan_stages(study, block_size)
        self._plan_finals(dielectric_of)

    def inputs(self, step: str) -> Callable[[Any], dict[str, list[str]]]:
        """A rule's input function."""
        return lambda wildcards: {
            name: [path.as_posix() for path in paths]
            for name, paths in self._job(step, wildcards).inputs.items()
        }

    def settings(self, step: str) -> Callable[[Any], str]:
        """A rule's params function, which gives JSON.

        Snakemake copies params into its report's scripts as they are, so no "<" of a user's may
        be left in them.
        """
        return lambda wildcards: json.dumps(self._job(step, wildcards).settings).replace(
            "<", r"\u003c"
        )

    def outputs(self, *steps: str) -> list[str]:
        jobs = [job for step in steps for job in self.jobs[step].values()]
        return [path.as_posix() for job in jobs for path in job.outputs]

    def final_jobs(self) -> list[Job]:
        return [
            job for step, jobs in self.jobs.items() if step not in STAGES for job in jobs.values()
        ]

    def _job(self, step: str, wildcards: Any) -> Job:
        key = next(iter(wildcards), "")
        if key not in self.jobs[step]:
            raise LookupError(
                f"the study has no {step} job {key}. If it or the code was edited while the "
                "workflow ran, run the workflow again."
            )
        return self.jobs[step][key]

    def _plan_stages(self, study: Study, block_size: int) -> dict[str, str]:
        """Returns the dielectric block behind each impedance block."""
        antenna = self.study["antenna"]
        kernel_settings = {
            "outer_radius_m": antenna.get("coating_radius_m", antenna["radius_m"]),
            "longest_m": self.study.get("length_m", [])[-1:],
            "longest_wavelengths": self.study.get("length_wavelengths", [])[-1:],
        }
        power = {"antenna": antenna, "target_power_w": study.target_power_w}
        all_lengths = length_blocks(study, block_size)
        dielectric_of = {}
        for block in state_blocks(study, block_size):
            dielectric = self._stage("dielectric", block)
            for method in study.methods:
                solver = {"method": method, "tolerance": study.tolerance}
                kernel = []
                if method != "balmain":
                    kernel = self._stage("kernel", solver | kernel_settings, dielectric=dielectric)
                for lengths in all_lengths:
                    wires = solver | lengths | {"antenna": antenna}
                    matrix = self._stage("matrix", wires, dielectric=dielectric, kernel=kernel)
                    current = self._stage("coefficients", {"drive_v": study.drive_v}, matrix=matrix)
                    [impedance] = self._stage("impedance", power, coefficients=current)
                    dielectric_of[impedance.stem] = dielectric[0].stem
                    self.cases += len(block["states"]) * sum(map(len, lengths.values()))
        return dielectric_of

    def _plan_finals(self, dielectric_of: dict[str, str]) -> None:
        files = ["cases.nc", "impedance.csv", "impedance.nc", "study.yaml"]
        files += ["orbit.csv"] * ("orbit" in self.study)
        blocks = {
            s: [Path(p) for p in sorted(self.outputs(s))] for s in ("dielectric", "impedance")
        }
        settings = {"study": self.study}
        stamp = self._final(
            "collect", "", settings | {"dielectric_of": dielectric_of}, files, blocks
        )

        cases = {"cases": [self.folder / "cases.nc"], "collected": [stamp]}
        self._final("summary", "", settings, ["summary.txt"], cases)
        for name in products.choose_tables(self.study):
            files = [f"tables/{name}.csv", f"tables/{name}.html"]
            about = vars(products.TABLES[name]) | {"name": name}
            self._final("table", name, settings | about, files, cases)
        for name in products.choose_figures(self.study):
            files = [f"figures/{name}.png", f"figures/{name}.pdf"]
            self._final("figure", name, settings | {"name": name}, files, cases)
        if 0 < products.touchstone_files(self.study, self.cases) <= products.MOST_TOUCHSTONE_FILES:
            self._final("touchstone", "", settings, ["touchstone"], cases)

    def _stage(self, step: str, settings: dict[str, Any], **inputs: list[Path]) -> list[Path]:
        settings, key = _keyed(step, settings, inputs)
        outputs = [self.folder / "stages" / step / f"{key}.nc"]
        self.jobs[step][key] = Job(settings, inputs, outputs)
        return outputs

    def _final(
        self, step: str, name: str, settings: dict[str, Any], files: list[str], inputs: dict
    ) -> Path:
        settings, key = _keyed(step, settings, inputs)
        stamp = self.folder / "stages" / "stamps" / key
        outputs = [self.folder / file for file in files]
        self.jobs[step][name] = Job(settings, inputs | {"stamp": [stamp]}, outputs)
        return stamp


def _keyed(
    step: str, settings: dict[str, Any], inputs: dict[str, list[Path]]
) -> tuple[dict[str, Any], str]:
    """The settings with the hash of the step's code, and the hash of the whole job."""
    settings = settings | {"code": code_fingerprint(f"vlfwf.steps.{step}")}
    return settings, fingerprint(
        settings, {k: [p.name for p in paths] for k, paths in inputs.items()}
    )
