from vlfwf.steps import collect
from vlfwf.steps.job import run_job

run_job(collect.run, snakemake)
