"""What a step is given, and how it is run and logged."""

import gc
import json
import logging
import os
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from vlfwf.pipeline.fingerprints import code_fingerprint

log = logging.getLogger("vlfwf")


@dataclass(frozen=True)
class Job:
    """`settings` holds plain values only, which can be hashed and passed as JSON."""

    settings: dict[str, Any]
    inputs: dict[str, list[Path]]
    outputs: list[Path]


def run_job(step: Callable[[Job], None], snakemake: Any) -> None:
    """Run a step for a rule's script."""
    # Each file has one writer, and locks fail on network file systems.
    os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")
    # Keeps the imported modules out of every later collection, and of the one at exit.
    gc.freeze()
    logging.basicConfig(
        filename=snakemake.log[0], filemode="w", encoding="utf-8", format="%(asctime)s %(message)s"
    )
    logging.captureWarnings(True)
    log.setLevel(logging.INFO)
    inputs = {name: [Path(path) for path in paths] for name, paths in snakemake.input.items()}
    job = Job(
        json.loads(snakemake.params.settings), inputs, [Path(path) for path in snakemake.output]
    )
    started = time.perf_counter()
    log.info("%s started on %s", snakemake.rule, os.environ.get("SLURMD_NODENAME", "this machine"))
    try:
        if code_fingerprint(step.__module__) != job.settings["code"]:
            raise RuntimeError("vlfwf's code changed after this run was planned; run it again")
        step(job)
    except Exception:
        log.exception("failed")
        raise
    log.info("finished in %.2f s", time.perf_counter() - started)
