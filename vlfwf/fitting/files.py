"""A sweep from a file of any kind that is known."""

from pathlib import Path

from vlfwf.fitting.sweep import Sweep
from vlfwf.fitting.touchstone import read_touchstone
from vlfwf.study.text import read_text


def read_sweep(path: Path) -> Sweep:
    return read_touchstone(path, read_text(path, []))
