# Figure 3 and control 1: the choice of an eigenvector.

FIGURE_3 = config["figure_3"]


rule example_modes:
    """Compute and score the slow modes of the example graphs of Fig. 3a and b."""
    input:
        code=code("experiments.figure_3"),
    output:
        example=raw("example_modes.npz"),
    log:
        logfile("example_modes"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job("example", FIGURE_3["example"]),
    shell:
        RUN


rule mode_overlaps:
    """Measure how well each choice of a mode recovers the blocks, at every ratio."""
    input:
        code=code("experiments.figure_3"),
    output:
        overlaps=raw("mode_overlaps/{batch}.npz"),
    log:
        logfile("mode_overlaps/{batch}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=by_preset(quick=400, laptop=400, full=1500),
        runtime=by_preset(quick=2, laptop=10, full=20),
    params:
        **job("sweep", FIGURE_3["sweep"]),
    shell:
        RUN


rule tabulate_figure_3_example:
    """Write the tables behind Fig. 3a and b."""
    input:
        code=code("tables.figure_3"),
        example=raw("example_modes.npz"),
    output:
        a=panel("figure_3a"),
        b=panel("figure_3b"),
    log:
        logfile("tabulate_figure_3_example"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        **job("tabulate_example"),
    shell:
        RUN


rule tabulate_figure_3:
    """Write the tables behind Fig. 3c and control 1."""
    input:
        code=code("tables.figure_3"),
        batches=expand(raw("mode_overlaps/{batch}.npz"), batch=range(FIGURE_3["batches"])),
    output:
        c=panel("figure_3c"),
        runs=panel("figure_3c_runs"),
    log:
        logfile("tabulate_figure_3"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        **job("tabulate"),
    shell:
        RUN


rule plot_figure_3:
    """Draw Fig. 3 from its tables."""
    input:
        code=code("plots.figure_3"),
        a=table("figure_3a"),
        b=table("figure_3b"),
        c=table("figure_3c_runs"),
    output:
        **figure("figure_3"),
    log:
        logfile("plot_figure_3"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job("plot", FIGURE_3["example"]),
    shell:
        RUN


rule judge_figure_3:
    """Judge the paper's claims about Fig. 3 from its tables."""
    input:
        code=code("tables.claims.figure_3"),
        tables=tables("figure_3a", "figure_3c_runs"),
    output:
        claims=claims_table("figure_3"),
    log:
        logfile("judge_figure_3"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        **job("claims", FIGURE_3["claims"], example_nodes=FIGURE_3["example"]["nodes"]),
    shell:
        RUN
