# Fig. S1: curvature of canonical surfaces and graphs.


rule canonical_curvature:
    """Compute the curvature of a tree, a grid and a clique."""
    input:
        code=code("experiments.canonical_graphs"),
    output:
        curvature=raw("canonical_curvature.npz"),
    log:
        logfile("canonical_curvature"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=3,
    params:
        **job("curvature", config["figure_s1"]["curvature"]),
    shell:
        RUN


rule tabulate_figure_s1:
    """Write the tables of the edges and the nodes of Fig. S1b."""
    input:
        code=code("tables.figure_s1"),
        curvature=raw("canonical_curvature.npz"),
    output:
        edges=panel("figure_s1b"),
        nodes=panel("figure_s1b_nodes"),
    log:
        logfile("tabulate_figure_s1"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job("tabulate"),
    shell:
        RUN


rule plot_figure_s1:
    """Draw Fig. S1 from its tables."""
    input:
        code=code("plots.figure_s1"),
        edges=table("figure_s1b"),
        nodes=table("figure_s1b_nodes"),
    output:
        **figure("figure_s1"),
    log:
        logfile("plot_figure_s1"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job("plot", time=config["figure_s1"]["curvature"]["time"]),
    shell:
        RUN


rule judge_figure_s1:
    """Judge the paper's claims about Fig. S1 from its tables."""
    input:
        code=code("tables.claims.figure_s1"),
        tables=tables("figure_s1b"),
    output:
        claims=claims_table("figure_s1"),
    log:
        logfile("judge_figure_s1"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job("claims", config["figure_s1"]["claims"]),
    shell:
        RUN
