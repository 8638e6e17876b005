from vlfwf.steps import kernel
from vlfwf.steps.job import run_job

run_job(kernel.run, snakemake)
