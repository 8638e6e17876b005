from vlfwf.steps import dielectric
from vlfwf.steps.job import run_job

run_job(dielectric.run, snakemake)
