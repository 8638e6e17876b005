"""What a step is given."""

import logging
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from vlfwf.workflow.folder.receipts import Folder

log = logging.getLogger("vlfwf")


@dataclass(frozen=True)
class Job:
    """`settings` holds plain values only. `out` stands for the study's folder: what is written
    there is published once the step has succeeded."""

    step: str
    settings: dict[str, Any]
    inputs: dict[str, list[Path]]
    outputs: list[Path]
    out: Path
    folder: Folder
    cores: int
