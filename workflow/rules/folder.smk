# Keeping the study's folder up to date.


rule prepare_folder:
    """Removes outdated results, and sets aside what is in the way. Then it renews the stamp of
    each final job that must run, and so sets that job off."""
    input:
        unpack(jobs.inputs("prepare")),
    output:
        touch(jobs.stale_stamps),
    log:
        jobs.path("logs/prepare_folder.log"),
    priority: len(STAGES)
    localrule: True
    conda:
        no_environment
    params:
        job=jobs.params("prepare"),
    script:
        "../scripts/step.py"
