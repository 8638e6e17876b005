from vlfwf.steps import table
from vlfwf.steps.job import run_job

run_job(table.run, snakemake)
