# The paper's theory and the controls. The rules of the figures that they test make most tables.

THEORY = config["theory"]


rule boltzmann_overlaps:
    """Sample Eqs. 5, 7 and 9 on two-block graphs of one mean degree, across the detection limit."""
    input:
        code=code("experiments.boltzmann"),
    output:
        overlaps=raw("boltzmann/{degree}.npz"),
    log:
        logfile("boltzmann_overlaps/{degree}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=by_preset(quick=3, laptop=20, full=60),
    params:
        **job("overlaps", THEORY["sampling"]),
    shell:
        RUN


rule tabulate_boltzmann:
    """Write each distribution's overlap with the blocks of each graph."""
    input:
        code=code("tables.copy_raw"),
        batches=expand(raw("boltzmann/{degree}.npz"), degree=THEORY["degrees"]),
    output:
        overlaps=panel("control_5_runs"),
    log:
        logfile("tabulate_boltzmann"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        **job("tabulate"),
    shell:
        RUN


rule plot_figure_controls:
    """Draw the controls and the test of the theory as one figure."""
    input:
        code=code("plots.figure_controls"),
        order=table("figure_3c_runs"),
        floor=table("figure_2h"),
        over_time=table("control_2_runs"),
        neurons=table("control_3"),
        scales=table("control_4"),
        runs=table("figure_s2_runs"),
        theory=table("control_5_runs"),
    output:
        **figure("figure_controls"),
    log:
        logfile("plot_figure_controls"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job("plot"),
    shell:
        RUN


rule judge_theory:
    """Judge the paper's claims about Eqs. 5 to 9 from their table."""
    input:
        code=code("tables.claims.figure_controls"),
        tables=tables("control_5_runs"),
    output:
        claims=claims_table("figure_controls"),
    log:
        logfile("judge_theory"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        **job("claims", THEORY["claims"]),
    shell:
        RUN
