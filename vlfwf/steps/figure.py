"""Draw one figure, as PNG and PDF."""

import matplotlib as mpl
from matplotlib.figure import Figure

from vlfwf.figures import current, orbit, paper, style, sweeps
from vlfwf.steps.job import Job
from vlfwf.storage.atomic import replacing
from vlfwf.storage.cases import read_cases


def run(job: Job) -> None:
    [path] = job.inputs["cases"]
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
    }[job.settings["name"]]
    with mpl.rc_context(style.STYLE):
        figure = _no_answers() if (cases["status"] == "refused").all() else draw()
        for output in job.outputs:
            kind = output.suffix[1:]
            # Without a date, the same study gives the same bytes.
            metadata = {"CreationDate": None} if kind == "pdf" else None
            with replacing(output) as temporary:
                figure.savefig(temporary, format=kind, metadata=metadata)


def _no_answers() -> Figure:
    figure = Figure(figsize=(7.2, 1))
    figure.text(0.5, 0.5, "Every case was refused. impedance.csv gives the causes.", ha="center")
    return figure
