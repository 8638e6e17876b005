# The files that users read.


localrules:
    stamp_settings,
    write_summary,
    write_table,
    draw_figure,
    write_touchstone,


rule stamp_settings:
    """An empty file, named after a final rule's settings, that outdates the rule's old output."""
    output:
        touch(f"{RESULTS}/stages/stamps/{{stamp}}"),
    log:
        f"{RESULTS}/logs/stamps/{{stamp}}.log",


rule collect_results:
    """impedance.csv, impedance.nc, cases.nc and the resolved study."""
    input:
        unpack(plan.inputs("collect")),
    output:
        plan.outputs("collect"),
    log:
        f"{RESULTS}/logs/collect.log",
    conda:
        "../envs/vlfwf.yaml"
    params:
        settings=plan.settings("collect"),
    script:
        "../scripts/collect.py"


rule write_summary:
    """How many cases converged, and the best and the worst, in words."""
    input:
        unpack(plan.inputs("summary")),
    output:
        report(
            f"{RESULTS}/summary.txt",
            caption="../report/summary.rst",
            category="Design",
            labels={"Result": "Summary in words"},
        ),
    log:
        f"{RESULTS}/logs/summary.log",
    conda:
        "../envs/vlfwf.yaml"
    params:
        settings=plan.settings("summary"),
    script:
        "../scripts/summary.py"


rule write_table:
    """One table, as CSV and as a page for the report."""
    input:
        unpack(plan.inputs("table")),
    output:
        f"{RESULTS}/tables/{{name}}.csv",
        report(
            f"{RESULTS}/tables/{{name}}.html",
            caption="../report/product.rst",
            category=lambda wildcards: products.TABLES[wildcards.name].topic,
            labels=lambda wildcards: {"Result": products.TABLES[wildcards.name].title},
        ),
    log:
        f"{RESULTS}/logs/tables/{{name}}.log",
    conda:
        "../envs/vlfwf.yaml"
    params:
        settings=plan.settings("table"),
        caption=lambda wildcards: products.TABLES[wildcards.name].caption,
    script:
        "../scripts/table.py"


rule draw_figure:
    """One figure, as PNG and PDF."""
    input:
        unpack(plan.inputs("figure")),
    output:
        report(
            f"{RESULTS}/figures/{{name}}.png",
            caption="../report/product.rst",
            category=lambda wildcards: products.FIGURES[wildcards.name].topic,
            labels=lambda wildcards: {"Result": products.FIGURES[wildcards.name].title},
        ),
        f"{RESULTS}/figures/{{name}}.pdf",
    log:
        f"{RESULTS}/logs/figures/{{name}}.log",
    conda:
        "../envs/vlfwf.yaml"
    params:
        settings=plan.settings("figure"),
        caption=lambda wildcards: products.FIGURES[wildcards.name].caption,
    script:
        "../scripts/figure.py"


rule write_touchstone:
    """A .s1p file for each frequency sweep."""
    input:
        unpack(plan.inputs("touchstone")),
    output:
        directory(f"{RESULTS}/touchstone"),
    log:
        f"{RESULTS}/logs/touchstone.log",
    conda:
        "../envs/vlfwf.yaml"
    params:
        settings=plan.settings("touchstone"),
    script:
        "../scripts/touchstone.py"
