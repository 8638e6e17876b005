from vlfwf.steps import touchstone
from vlfwf.steps.job import run_job

run_job(touchstone.run, snakemake)
