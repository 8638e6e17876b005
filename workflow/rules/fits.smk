# Fitting many measured sweeps.


rule fit_sweeps:
    """A block of sweeps. Its name is a hash of their contents, the probe and the code."""
    output:
        jobs.path("stages/fit/{key}.nc"),
    log:
        jobs.path("logs/fit/{key}.log"),
    wildcard_constraints:
        key=KEY_PATTERN,
    conda:
        ENVIRONMENT
    threads: jobs.threads("fit")
    params:
        job=jobs.params("fit"),
    script:
        "../scripts/step.py"


rule draw_fits:
    """The density of each sweep, as PNG and PDF. The report also carries what this rule reads."""
    input:
        unpack(jobs.inputs("figures")),
        [
            report(jobs.path(name), category="Study", labels={"Result": title})
            for name, title in (
                ("summary.txt", "Summary in words"),
                ("fits.csv", "Every fit"),
                ("study.yaml", "The study, resolved"),
            )
        ],
    output:
        report(jobs.path("figures/density.png"), category="Fits", labels={"Result": "By sweep"}),
        jobs.path("figures/density.pdf"),
    log:
        jobs.path("logs/draw_fits.log"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        job=jobs.params("figures"),
    script:
        "../scripts/step.py"
