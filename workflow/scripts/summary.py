from vlfwf.steps import summary
from vlfwf.steps.job import run_job

run_job(summary.run, snakemake)
