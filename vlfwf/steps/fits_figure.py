"""Draw the density of each sweep, as PNG and PDF."""

import matplotlib as mpl

from vlfwf.figures.fits import draw_fits
from vlfwf.figures.style import STYLE, save
from vlfwf.steps.job import Job
from vlfwf.storage.netcdf import read_netcdf


@mpl.rc_context(STYLE)
def run(job: Job) -> None:
    stored = read_netcdf(job.folder.path / "fits.nc").variables
    save(draw_fits({name: variable.values for name, variable in stored.items()}), job.outputs[0])
