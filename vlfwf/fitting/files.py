"""A sweep from a file of any kind that is known."""

import codecs
from pathlib import Path

from vlfwf.errors import InputError
from vlfwf.fitting.sweep import Sweep
from vlfwf.fitting.touchstone import read_touchstone
from vlfwf.study.text import read_text


def read_sweep(path: Path) -> Sweep:
    return read_touchstone(path, _touchstone_text(path))


def _touchstone_text(path: Path) -> str:
    """Only comments can be other than ASCII, so an unknown encoding does no harm."""
    try:
        return read_text(path, [])
    except InputError as refusal:
        try:
            data = path.read_bytes().removeprefix(codecs.BOM_UTF8)
        except OSError:
            raise refusal from None
    return b"\n".join(data.splitlines()).decode("ascii", errors="replace")
