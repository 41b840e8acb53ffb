# Fig. S1: curvature of canonical surfaces and graphs.

FIGURE_S1 = config["figure_s1"]


rule canonical_curvature:
    """Compute the curvature of a tree, a grid and a clique."""
    output:
        curvature=raw("canonical_curvature.npz"),
    params:
        settings(FIGURE_S1["canonical_curvature"]),
    shell:
        call("figure_s1.compute")


rule figure_s1b:
    """Write the tables of the edges and the nodes of Fig. S1b."""
    input:
        curvature=raw("canonical_curvature.npz"),
    output:
        edges=panel("figure_s1b"),
        nodes=panel("figure_s1b_nodes"),
    shell:
        call("figure_s1.tables")


rule plot_figure_s1:
    """Draw Fig. S1 from its tables."""
    input:
        edges=table("figure_s1b"),
        nodes=table("figure_s1b_nodes"),
    output:
        **figure("figure_s1"),
    params:
        settings(only(FIGURE_S1["canonical_curvature"], "time")),
    shell:
        call("figure_s1.plot")


rule judge_figure_s1:
    """Judge the paper's claims about Fig. S1 from the tables."""
    input:
        tables=tables("figure_s1b"),
    output:
        claims=claims_table("figure_s1"),
    params:
        settings(FIGURE_S1["claims"]),
    shell:
        call("figure_s1.claims")
