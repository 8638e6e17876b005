from vlfwf.steps import matrix
from vlfwf.steps.job import run_job

run_job(matrix.run, snakemake)
