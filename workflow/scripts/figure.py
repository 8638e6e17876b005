from vlfwf.steps import figure
from vlfwf.steps.job import run_job

run_job(figure.run, snakemake)
