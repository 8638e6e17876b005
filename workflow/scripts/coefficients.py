from vlfwf.steps import coefficients
from vlfwf.steps.job import run_job

run_job(coefficients.run, snakemake)
