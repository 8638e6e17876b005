"""A worker: it runs, logs and publishes each job that it is sent, and ends at the first failure."""

import gc
import json
import logging
import os
import sys
import time
import traceback
import warnings
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from vlfwf.errors import InputError
from vlfwf.workflow.fingerprints import code_on_disk
from vlfwf.workflow.folder.receipts import Folder, tell
from vlfwf.workflow.jobs.interrupts import INTERRUPTED, allow_interrupts, interrupts_held
from vlfwf.workflow.jobs.job import Job, log


def main() -> None:
    # Each file has one writer, and locks fail on network file systems.
    os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")
    # The matrices are small, and their last digits must not depend on the number of cores.
    os.environ |= {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}
    # Whatever a library prints must not be taken for an answer.
    answers = os.dup(sys.stdout.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    logging.captureWarnings(True)
    log.setLevel(logging.INFO)
    # The garbage collector would scan the records many times over, to free nothing.
    gc.set_threshold(100_000)
    for request in map(json.loads, sys.stdin.buffer):
        if "step" in request:
            _run_and_log(request)
            os.write(answers, b"done\n")
            gc.collect()
        else:
            # Only a request to get ready. Any fault will show in the job that needs these.
            with suppress(Exception):
                getattr(_import(request["modules"]), "get_ready", lambda: None)()


def _run_and_log(request: dict[str, Any]) -> None:
    started, node = _clocks(), os.environ.get("SLURMD_NODENAME", "this machine")
    try:
        # The first worker may have started before Snakemake obeyed --directory.
        os.chdir(request["cwd"])
        handler = logging.FileHandler(request["log"], "w", "utf-8")
        logging.basicConfig(handlers=[handler], format="%(asctime)s %(message)s", force=True)
        log.info("%s started on %s", request["rule"], node)
        # A warning is logged once for each job, and not once for each worker.
        with warnings.catch_warnings():
            _run(request)
    except Exception as error:
        log.exception("failed")
        is_a_bug = not isinstance(error, InputError | OSError)
        tell(traceback.format_exc() if is_a_bug else f"vlfwf: {error}")
        sys.exit(1)
    spent = (now - then for now, then in zip(_clocks(), started, strict=True))
    log.info("finished in %.2f s, and used %.2f s of CPU", *spent)


def _clocks() -> tuple[float, float]:
    return time.perf_counter(), sum(os.times()[:4])


def _run(request: dict[str, Any]) -> None:
    if code_on_disk(*request["modules"]) != request["code"]:
        raise InputError("its code changed after this run was planned; run it again")
    step, folder = request["step"], Folder(Path(request["folder"]))
    for stage, names in request["inputs"].items():
        _check_stage_files(folder, stage, names)
    inputs = {kind: [folder.path / n for n in names] for kind, names in request["inputs"].items()}
    with folder.publishing(step, request["key"]) as out:
        outputs = [out / name for name in request["outputs"]]
        for output in outputs:
            output.parent.mkdir(parents=True, exist_ok=True)
        settings = request["settings"] | request["unkeyed"]
        job = Job(step, settings, inputs, outputs, out, folder, request["cores"])
        _import(request["modules"]).run(job)


def _import(modules: Sequence[str]) -> ModuleType:
    """Returns the first. What is imported stays for good, so the garbage collector may skip it."""
    gc.disable()
    try:
        with interrupts_held():
            first, *_ = map(import_module, modules)
        return first
    finally:
        gc.freeze()
        gc.enable()


def _check_stage_files(folder: Folder, stage: str, names: list[str]) -> None:
    """Checksum them all, since planning trusts a large file that has kept its size and date."""
    for name in names:
        key = Path(name).stem
        if name.startswith("stages/") and not folder.holds(name, folder.receipt(stage, key)):
            folder.receipt_path(stage, key).unlink(missing_ok=True)
            raise InputError(f"{folder.path / name} is damaged; run again, and it will be rebuilt")


if __name__ == "__main__":
    try:
        allow_interrupts()
        main()
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
