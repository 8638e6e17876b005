"""Finding the study that Snakemake was asked to run, and refusing a bad one before any job."""

import gc
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NoReturn

from vlfwf.errors import InputError
from vlfwf.formats.values import shown
from vlfwf.storage.file_names import file_name
from vlfwf.study.fit import FitStudy
from vlfwf.study.load import AnyStudy, few_of, load_study, study_from_keys
from vlfwf.tables import products
from vlfwf.workflow.fingerprints import fingerprint
from vlfwf.workflow.folder.owner import Owner
from vlfwf.workflow.folder.receipts import RECEIPTS, Folder
from vlfwf.workflow.home import STUDY_VARIABLE, WORKFLOW, put_checkout_on_path
from vlfwf.workflow.planning.fits import plan_fits
from vlfwf.workflow.planning.jobs import Jobs
from vlfwf.workflow.planning.staleness import find_stale_jobs, plan_preparation
from vlfwf.workflow.planning.study import plan_study
from vlfwf.workflow.snakemake_internals import (
    Invocation,
    allow_any_python_path,
    cancel_scheduler_timers,
)

# A profile may set this. It is used only if the study sets no block_size of its own.
_BLOCK_SIZE_KEY = "default_block_size"


def plan_workflow(workflow: Any, config: Mapping[str, Any]) -> tuple[Jobs, dict[str, Any]]:
    """The jobs, and the resolved study. Nothing is written."""
    call = Invocation(workflow)
    try:
        block_size = call.flag_values.pop(_BLOCK_SIZE_KEY, None)
        if block_size is not None and (not isinstance(block_size, int) or block_size < 1):
            raise InputError(f"{_BLOCK_SIZE_KEY}: must be a whole number, not {shown(block_size)}")
        study, notices, study_file = _find_study(call, config)
        results = f"results/{file_name(study.name)}"
        folder = Folder(Path(call.with_prefix(results)))
        jobs = Jobs(results, folder, call.local_cores, call.force, call.use_threads)
        if isinstance(study, FitStudy):
            plain = plan_fits(jobs, study, study_file)
        else:
            plain = plan_study(jobs, study, block_size)
            notices += products.notices(plain, study.most_cases)
    except InputError as error:
        _refuse(f"The study was refused.\n{error}")

    damage = find_stale_jobs(jobs) if call.is_main else []
    plan_preparation(jobs, Owner.at(study_file, fingerprint(plain), jobs.folder))
    if call.is_main:
        _check_writable([Path(".snakemake"), *([] if call.is_dry_run else _to_write(jobs))])
        for notice in few_of(notices) + few_of(damage):
            print(f"Warning: {notice}", file=sys.stderr)
    put_checkout_on_path()
    allow_any_python_path()
    return jobs, plain


def finish(jobs: Jobs) -> str:
    """Let the process end at once, and return the run's closing lines."""
    cancel_scheduler_timers()
    # This spares a last garbage collection at exit.
    gc.freeze()
    summary = jobs.folder.path / "summary.txt"
    counts = summary.read_text(encoding="utf-8").split("\n\n")[0] if summary.exists() else ""
    return f"{counts.strip()}\nResults are in {jobs.folder.path}".strip()


def _find_study(call: Invocation, config: Mapping[str, Any]) -> tuple[AnyStudy, list[str], Path]:
    """The study, its notices, and the file that it comes from."""
    if config and call.module_name is not None:
        keys = {key: value for key, value in config.items() if key != _BLOCK_SIZE_KEY}
        folders = [Path(), *(file.parent for file in reversed(call.parent_files))]
        files = call.flag_files or call.parent_files or [call.main_snakefile]
        return *study_from_keys(keys, call.module_name, folders), files[-1]
    if len(call.flag_files) > 1:
        raise InputError("--configfile: give one file; use --config key=value to override its keys")
    default = os.environ.get(STUDY_VARIABLE) or WORKFLOW / "config" / "config.yaml"
    path = call.flag_files[0] if call.flag_files else Path(default)
    return *load_study(path, call.flag_values), path


def _to_write(jobs: Jobs) -> list[Path]:
    """The folders that the run will write to. A finished study may be read-only."""
    folder = jobs.folder.path
    folders = {
        (folder / name).parent
        for job in [*jobs.stages(), *jobs.finals()]
        for name in job.outputs
        if job.key in jobs.stale or not os.path.lexists(folder / name)
    }
    return sorted({*folders, folder, folder / "logs", folder / RECEIPTS}) if folders else []


def _check_writable(folders: list[Path]) -> None:
    for folder in folders:
        nearest = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
        if not (nearest.is_dir() and os.access(nearest, os.W_OK | os.X_OK)):
            cause = "no permission" if nearest.is_dir() else "it is not a folder"
            _refuse(f"vlfwf: cannot write to {nearest.absolute()}: {cause}")


def _refuse(message: str) -> NoReturn:
    print(message, file=sys.stderr, flush=True)
    raise SystemExit(2) from None
