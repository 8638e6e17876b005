"""Draw the figures, as PNG and PDF."""

from collections.abc import Callable
from importlib import import_module

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure

from vlfwf.figures import angle_length, current, loops, orbit, parts, power, signal, sweeps
from vlfwf.figures.font import add_lean_font
from vlfwf.figures.style import quick_style, save
from vlfwf.tables.products import swept_keys
from vlfwf.tables.rows import Rows
from vlfwf.workflow.jobs.forking import share_out
from vlfwf.workflow.jobs.job import Job

_FIGURES: dict[str, Callable[[Rows], Figure]] = {
    "plasmas": sweeps.by_plasma,
    "map": angle_length.angle_length_map,
    "current": current.along_the_wire,
    "power": power.budget,
    "loops": loops.loops_beside_dipoles,
    "ground_track": orbit.ground_track,
    "orbit": orbit.against_time,
    "signal": signal.at_each_receiver,
}
_ON_THE_GROUND = {"footprint": "footprint", "range": "against_range", "profile": "profile"}


def get_ready() -> None:
    """What every figure needs, for a worker to do while it waits for the results."""
    add_lean_font()
    import_module("matplotlib.backends.backend_pdf")


def run(job: Job) -> None:
    cases = Rows.read(job.folder.path / "cases.nc")
    pictures = [path for path in job.outputs if path.suffix == ".png"]
    # A title at a fixed height need not be placed anew at each drawing.
    with quick_style(), mpl.rc_context({"axes.titley": 1.0}):
        share_out(lambda path: save(draw(cases, path.stem), path), pictures, job.cores)


# An empty cell is NaN, and stays so through the arithmetic.
@np.errstate(invalid="ignore", divide="ignore")
def draw(cases: Rows, name: str) -> Figure:
    """One of the figures that `products.choose_figures` names."""
    if not len(cases.answered()):
        return parts.notice("Every case was refused. impedance.csv gives the causes.")
    if key := swept_keys(cases.study).get(name):
        return sweeps.against(cases, key)
    if name in _FIGURES:
        return _FIGURES[name](cases)
    if name in _ON_THE_GROUND:
        from vlfwf.figures import ground

        return getattr(ground, _ON_THE_GROUND[name])(cases)
    # Only the paper's study should pay for importing the kernel.
    from vlfwf.figures import paper

    return getattr(paper, name)(cases)
