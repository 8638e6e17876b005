"""Store a map of one case's fields."""

from vlfwf.steps.closeup import store_closeup
from vlfwf.steps.job import Job
from vlfwf.storage.field_map import field_map_dataset


def run(job: Job) -> None:
    store_closeup(job, field_map_dataset)
