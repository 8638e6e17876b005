from snakemake.utils import min_version

from vlfwf.pipeline import products, tidy
from vlfwf.pipeline.launch import plan_workflow

min_version("9.27")

plan = plan_workflow(workflow)
RESULTS = plan.folder.as_posix()


report: "workflow/report/workflow.rst"


rule all:
    default_target: True
    input:
        plan.outputs("collect", "summary", "table", "figure", "touchstone"),


include: "workflow/rules/stages.smk"
include: "workflow/rules/results.smk"


onstart:
    tidy.remove_outdated_results(plan)


onsuccess:
    tidy.remove_unused_stages(plan)
    logger.info(tidy.closing_lines(plan))
