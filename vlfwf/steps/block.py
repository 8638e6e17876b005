"""Working through a block, so that a case without an answer never sinks the rest."""

from collections.abc import Callable, Sequence

import numpy as np

from vlfwf.errors import ModelError
from vlfwf.steps.job import Job, log
from vlfwf.storage.quantities import LABELS
from vlfwf.storage.records import Record, write_records

_PROGRESS_EVERY = 100


def compute_block(
    job: Job,
    sources: Sequence[Record],
    compute: Callable[[Record], Record],
    also_keep: Sequence[str] = (),
) -> None:
    """Write a record for each source: its labels, and its result or the cause of its failure."""
    records = []
    for count, source in enumerate(sources, 1):
        record = {name: source[name] for name in ("state", *LABELS, *also_keep) if name in source}
        record["failure"] = source.get("failure", "")
        try:
            if not record["failure"]:
                record |= compute(source)
        except (ModelError, np.linalg.LinAlgError) as error:
            is_named = isinstance(error, ModelError)
            record["failure"] = str(error) if is_named else f"no finite answer: {error}"
            log.info("no answer: %s", record)
        records.append(record)
        if count % _PROGRESS_EVERY == 0 or count == len(sources):
            log.info("%d of %d done", count, len(sources))
    upstream = {name: [path.name for path in paths] for name, paths in job.inputs.items()}
    write_records(job.outputs[0], records, job.settings | {"files": upstream})
