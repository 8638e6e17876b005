"""Store the radiation pattern of one case."""

from vlfwf.steps.closeup import store_closeup
from vlfwf.steps.job import Job
from vlfwf.storage.pattern import pattern_dataset


def run(job: Job) -> None:
    store_closeup(job, pattern_dataset)
