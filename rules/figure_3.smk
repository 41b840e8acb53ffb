# Figure 3 and control 1: the choice of an eigenvector.

FIGURE_3 = config["figure_3"]


rule example_modes:
    """Compute and score the slow modes of the example graphs of Fig. 3a and b."""
    output:
        example=raw("example_modes.npz"),
    params:
        settings(FIGURE_3["example_modes"]),
    shell:
        call("figure_3.compute")


rule mode_overlaps:
    """Measure how well each choice of a mode recovers the blocks, at every ratio."""
    output:
        overlaps=raw("mode_overlaps/{batch}.npz"),
    resources:
        mem_mb=1500,
    params:
        settings(FIGURE_3["mode_overlaps"]),
    shell:
        call("figure_3.compute")


rule figure_3ab:
    """Write the tables of the example graphs."""
    input:
        example=raw("example_modes.npz"),
    output:
        **panels("figure_3", "a", "b"),
    shell:
        call("figure_3.tables")


rule figure_3c:
    """Write the tables behind Fig. 3c and control 1."""
    input:
        batches=expand(raw("mode_overlaps/{batch}.npz"), batch=range(FIGURE_3["batches"])),
    output:
        c=panel("figure_3c"),
        runs=panel("figure_3c_runs"),
    shell:
        call("figure_3.tables")


rule plot_figure_3:
    """Draw Fig. 3 from its tables."""
    input:
        **panel_tables("figure_3", "a", "b"),
        c=table("figure_3c_runs"),
    output:
        **figure("figure_3"),
    params:
        settings(FIGURE_3["example_modes"]),
    shell:
        call("figure_3.plot")


rule judge_figure_3:
    """Judge the paper's claims about Fig. 3 from the tables."""
    input:
        tables=tables("figure_3a", "figure_3c_runs"),
    output:
        claims=claims_table("figure_3"),
    params:
        settings(FIGURE_3["claims"], example_nodes=FIGURE_3["example_modes"]["nodes"]),
    shell:
        call("figure_3.claims")
