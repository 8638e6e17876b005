"""Draw the figures, as PNG and PDF."""

import matplotlib as mpl
from matplotlib.figure import Figure

from vlfwf.figures import current, orbit, paper, style, sweeps
from vlfwf.steps.job import Job
from vlfwf.storage import products
from vlfwf.storage.cases import read_cases


def run(job: Job) -> None:
    path = job.folder.path / "cases.nc"
    cases, study = read_cases(path), job.settings["study"]
    draw = {
        "angle": lambda: sweeps.against_angle(cases),
        "length": lambda: sweeps.against_length(cases),
        "frequency": lambda: sweeps.against_frequency(cases, study),
        "plasmas": lambda: sweeps.by_plasma(cases),
        "map": lambda: sweeps.angle_length_map(cases, study),
        "current": lambda: current.along_the_wire(cases, path, study["drive_v"]),
        "ground_track": lambda: orbit.ground_track(cases),
        "orbit": lambda: orbit.against_time(cases, study),
        "fig3_current": lambda: paper.fig3_current(cases, path, study["drive_v"]),
        "fig4_impedance": lambda: paper.fig4_impedance(cases),
        "published_evidence": lambda: paper.published_evidence(cases),
    }
    with mpl.rc_context(style.STYLE):
        for name in products.choose_figures(study):
            figure = _no_answers() if (cases["status"] == "refused").all() else draw[name]()
            figure.savefig(job.out / "figures" / f"{name}.png")
            # Without a date, the same study gives the same bytes.
            figure.savefig(job.out / "figures" / f"{name}.pdf", metadata={"CreationDate": None})


def _no_answers() -> Figure:
    figure = Figure(figsize=(7.2, 1))
    figure.text(0.5, 0.5, "Every case was refused. impedance.csv gives the causes.", ha="center")
    return figure
