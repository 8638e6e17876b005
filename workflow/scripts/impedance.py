from vlfwf.steps import impedance
from vlfwf.steps.job import run_job

run_job(impedance.run, snakemake)
