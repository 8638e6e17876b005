"""Running Snakemake's jobs in worker processes that outlive them.

Starting Python and importing numpy, scipy and netCDF4 takes longer than many a job's work. So a
worker takes one job after another, and there are only as many as run at once. Each is sent a line
of JSON, and answers with a line. It ends when Snakemake does, since its input then closes.
"""

import atexit
import json
import os
import signal
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from subprocess import PIPE, Popen
from typing import Any

from vlfwf.workflow.fingerprints import code_fingerprint
from vlfwf.workflow.home import put_checkout_on_path
from vlfwf.workflow.jobs.interrupts import INTERRUPTED, interrupts_held
from vlfwf.workflow.planning.jobs import Jobs


class JobFailed(Exception):
    """The worker has already printed the cause, unless it was killed."""


class _Worker:
    def __init__(self) -> None:
        put_checkout_on_path()
        # -P keeps the user's folder off the import path.
        command = [sys.executable, "-P", "-m", "vlfwf.workflow.jobs"]
        with interrupts_held():
            self.process: Any = Popen(command, stdin=PIPE, stdout=PIPE)
        self.modules: set[str] = set()

    def send(self, request: dict[str, Any]) -> None:
        self.modules.update(request["modules"])
        # If it has died, its missing answer says so.
        with suppress(OSError):
            self.process.stdin.write(json.dumps(request).encode() + b"\n")
            self.process.stdin.flush()


_idle: list[_Worker] = []
_lock = threading.Lock()


def start_first_worker() -> None:
    """Let a free core import the libraries while Snakemake is still starting.

    Our own modules must wait until planning has hashed them.
    """
    if (os.cpu_count() or 1) > 1:
        _idle.append(_Worker())
        _idle[-1].send({"modules": ["netCDF4", "scipy.special"]})


def run_vlfwf_job(
    jobs: Jobs, rule: str, output: Sequence[str], log: Sequence[str], cores: int
) -> None:
    """What every rule runs. It waits, in one of Snakemake's threads, until the job is done."""
    job = jobs.making(Path(output[0]).relative_to(jobs.folder.path).as_posix())
    request = vars(job) | {"rule": rule, "log": log[0], "cores": cores, "cwd": str(Path.cwd())}
    request |= {"folder": str(jobs.folder.path), "code": code_fingerprint(*job.modules)}
    with _lock:
        _idle[:] = [worker for worker in _idle if worker.process.poll() is None]
        _idle.sort(key=lambda worker: job.modules[0] in worker.modules)
        worker = _idle.pop() if _idle else _Worker()
        if job.step == "collect" and _idle:
            # The figures come next, and meanwhile a free core can get matplotlib ready.
            _idle[0].send({"modules": jobs.by_step["figures"][""].modules})
    worker.send(request)
    if not worker.process.stdout.readline():
        code = worker.process.wait()
        if code in (-signal.SIGINT, INTERRUPTED):
            # Snakemake passes over this one in silence.
            raise KeyboardInterrupt
        killed = f"It was killed by signal {-code}. Memory may have run out."
        raise JobFailed(killed if code < 0 else f"The cause is above, and in {log[0]}")
    with _lock:
        _idle.append(worker)


@atexit.register
def _end_workers() -> None:
    for worker in _idle:
        with suppress(OSError):
            worker.process.stdin.close()
    for worker in _idle:
        worker.process.wait()
