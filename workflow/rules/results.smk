# The numbers that users read.


rule collect_results:
    """Every block, gathered into one table and one dataset, beside the resolved study."""
    input:
        unpack(jobs.inputs("collect")),
    output:
        jobs.outputs("collect"),
    log:
        jobs.path("logs/collect_results.log"),
    conda:
        no_environment
    params:
        job=jobs.params("collect"),
    script:
        "../scripts/step.py"
