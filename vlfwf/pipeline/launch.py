"""Finding the study that Snakemake was asked to run, and refusing a bad one before any job."""

import os
import shlex
import sys
from pathlib import Path
from typing import Any

from vlfwf.errors import InputError
from vlfwf.pipeline import products
from vlfwf.pipeline.fingerprints import CODE_ROOT
from vlfwf.pipeline.plan import Plan
from vlfwf.study.load import load_study
from vlfwf.study.model import DEFAULT_BLOCK_SIZE

# `vlfwf run` names the study here, since Snakemake's own reader stops at UTF-16.
STUDY_VARIABLE = "VLFWF_STUDY"


def plan_workflow(workflow: Any) -> Plan:
    """The file is read afresh: Snakemake's `config` has already turned 045 into 37."""
    overrides = dict(workflow.config_settings.config)
    try:
        path = _study_path(workflow)
        # Set by the SLURM profile, and used only if the study sets no block_size of its own.
        block_size = overrides.pop("default_block_size", DEFAULT_BLOCK_SIZE)
        if not isinstance(block_size, int) or block_size < 1:
            raise InputError(f"default_block_size: must be a whole number, not {block_size!r}")
        study, notices = load_study(path, overrides)
    except InputError as error:
        print(f"The study was refused.\n{error}", file=sys.stderr, flush=True)
        raise SystemExit(2) from None
    _give_jobs_this_code()
    _give_jobs_this_python()
    plan = Plan(study, study.block_size or block_size)

    sweeps = products.touchstone_files(plan.study, plan.cases)
    if sweeps > products.MOST_TOUCHSTONE_FILES:
        notices.append(
            f"no Touchstone files: the study has {sweeps:,} frequency sweeps, and they are "
            f"written for at most {products.MOST_TOUCHSTONE_FILES:,}"
        )
    for notice in notices[:10] + [f"and {len(notices) - 10} more"] * (len(notices) > 10):
        print(f"Warning: {notice}", file=sys.stderr)
    return plan


def _give_jobs_this_code() -> None:
    """A checkout's jobs must run the checkout's code, even if another vlfwf is installed."""
    if (CODE_ROOT / "Snakefile").exists():
        paths = [str(CODE_ROOT), os.environ.get("PYTHONPATH")]
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))


def _give_jobs_this_python() -> None:
    """Snakemake puts `sys.executable` in a job's shell command unquoted, so a space breaks it."""
    if shlex.quote(sys.executable) != sys.executable:
        folder, sys.executable = os.path.split(sys.executable)
        os.environ["PATH"] = os.pathsep.join([folder, os.environ.get("PATH", os.defpath)])


def _study_path(workflow: Any) -> Path:
    files = workflow.config_settings.configfiles
    if len(files) > 1:
        raise InputError("--configfile: give one file; use --config key=value to override its keys")
    default = os.environ.get(STUDY_VARIABLE) or Path(workflow.basedir, "config", "config.yaml")
    return Path(files[0] if files else default)
