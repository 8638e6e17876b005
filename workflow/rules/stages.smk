# The five stages. A block's name is a hash of all that it depends on.


wildcard_constraints:
    block="[0-9a-f]+",


rule compute_dielectric:
    """The tensor and the plane waves of a block of states."""
    output:
        f"{RESULTS}/stages/dielectric/{{block}}.nc",
    log:
        f"{RESULTS}/logs/dielectric/{{block}}.log",
    # Light, unless it has to run the ionosphere models.
    localrule: not plan.uses_models
    conda:
        "../envs/vlfwf.yaml"
    params:
        settings=plan.settings("dielectric"),
    script:
        "../scripts/dielectric.py"


rule tabulate_kernel:
    """Their kernels, for every length up to the study's longest."""
    input:
        unpack(plan.inputs("kernel")),
    output:
        f"{RESULTS}/stages/kernel/{{block}}.nc",
    log:
        f"{RESULTS}/logs/kernel/{{block}}.log",
    conda:
        "../envs/vlfwf.yaml"
    params:
        settings=plan.settings("kernel"),
    script:
        "../scripts/kernel.py"


rule build_matrix:
    """The T matrix of each state at a block of lengths."""
    input:
        unpack(plan.inputs("matrix")),
    output:
        f"{RESULTS}/stages/matrix/{{block}}.nc",
    log:
        f"{RESULTS}/logs/matrix/{{block}}.log",
    conda:
        "../envs/vlfwf.yaml"
    params:
        settings=plan.settings("matrix"),
    script:
        "../scripts/matrix.py"


rule solve_coefficients:
    """The amplitudes and the current at the drive voltage."""
    input:
        unpack(plan.inputs("coefficients")),
    output:
        f"{RESULTS}/stages/coefficients/{{block}}.nc",
    log:
        f"{RESULTS}/logs/coefficients/{{block}}.log",
    conda:
        "../envs/vlfwf.yaml"
    params:
        settings=plan.settings("coefficients"),
    script:
        "../scripts/coefficients.py"


rule compute_impedance:
    """Z_in and the design figures."""
    input:
        unpack(plan.inputs("impedance")),
    output:
        f"{RESULTS}/stages/impedance/{{block}}.nc",
    log:
        f"{RESULTS}/logs/impedance/{{block}}.log",
    conda:
        "../envs/vlfwf.yaml"
    params:
        settings=plan.settings("impedance"),
    script:
        "../scripts/impedance.py"
