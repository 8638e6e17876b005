# The summary, the tables and the figures.


rule write_tables:
    """The summary in words, the tables, and a Touchstone file for each frequency sweep."""
    input:
        unpack(jobs.inputs("tables")),
        ancient(jobs.path(PREPARED)),
    output:
        jobs.outputs("tables"),
    log:
        jobs.path("logs/write_tables.log"),
    localrule: True
    conda:
        "../envs/vlfwf.yaml"
    params:
        job=jobs.params("tables"),
    script:
        "../scripts/step.py"


rule draw_figures:
    """Each figure, as PNG and PDF."""
    input:
        unpack(jobs.inputs("figures")),
        ancient(jobs.path(PREPARED)),
    output:
        jobs.outputs("figures"),
    log:
        jobs.path("logs/draw_figures.log"),
    localrule: True
    conda:
        "../envs/vlfwf.yaml"
    params:
        job=jobs.params("figures"),
    script:
        "../scripts/step.py"
