# Keeping the study's folder up to date. Every rule that writes final files depends on these two.


rule prepare_folder:
    """Removes outdated results, and sets aside what is in the way. Being temporary, its output is
    made anew whenever a final file is; being ancient to those, it outdates none."""
    output:
        temp(jobs.path(PREPARED)),
    log:
        jobs.path("logs/prepare_folder.log"),
    localrule: True
    conda:
        "../envs/vlfwf.yaml"
    priority: 1
    params:
        job=jobs.params("prepare"),
    script:
        "../scripts/step.py"


rule stamp_settings:
    """An empty file, named after a final job's key, that outdates the job's old output."""
    output:
        touch(jobs.path("stages/stamps/{key}")),
    log:
        jobs.path("logs/stamps/{key}.log"),
    wildcard_constraints:
        key=KEY_PATTERN,
    localrule: True
