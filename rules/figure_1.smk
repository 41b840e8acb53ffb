# Fig. 1: diffusion, transport and curvature on a block model with two scales.

FIGURE_1 = config["figure_1"]
REPLICATES = range(FIGURE_1["four_blocks"]["replicates"])
BUNDLE_CURVATURES = expand(raw("bundle_curvature/{index}.npz"), index=REPLICATES)
MIXED = only(FIGURE_1["bundle_curvature"], "threshold")


rule four_blocks:
    """Draw the replicate graphs of the four-block model."""
    output:
        graphs=data("four_blocks.npz"),
    params:
        settings(FIGURE_1["four_blocks"]),
    shell:
        call("common.graphs.four_blocks")


rule bundle_curvature:
    """Compute each graph's curvature over time, and when each bundle of edges mixes."""
    input:
        graphs=data("four_blocks.npz"),
    output:
        curvatures=BUNDLE_CURVATURES,
    params:
        settings(FIGURE_1["bundle_curvature"]),
    shell:
        call("figure_1.bundles")


rule transport_snapshot:
    """Compute the measures and the transport plan of two edges at one time."""
    input:
        graphs=data("four_blocks.npz"),
    output:
        snapshot=raw("transport_snapshot.npz"),
    params:
        settings(FIGURE_1["transport_snapshot"]),
    shell:
        call("figure_1.bundles")


rule curvature_limits:
    """Measure the curvature's limits at early and late times on a sample of edges."""
    input:
        graphs=data("four_blocks.npz"),
        curvature=BUNDLE_CURVATURES[0],
    output:
        limits=raw("curvature_limits.npz"),
    params:
        settings(FIGURE_1["curvature_limits"], **MIXED),
    shell:
        call("figure_1.limits")


rule figure_1abcde:
    """Write the tables of the graph, its measures and its plans."""
    input:
        graphs=data("four_blocks.npz"),
        snapshot=raw("transport_snapshot.npz"),
    output:
        **panels("figure_1", *"abcde", "_nodes", "_edges"),
    shell:
        call("figure_1.tables")


rule figure_1fgh:
    """Write the tables of the curvature over time."""
    input:
        graphs=data("four_blocks.npz"),
        curvatures=BUNDLE_CURVATURES,
    output:
        **panels("figure_1", *"fgh", "_crossings"),
    shell:
        call("figure_1.tables")


rule figure_1_limits:
    """Write the curvature's limits as a table."""
    input:
        batches=[raw("curvature_limits.npz")],
    output:
        edges=panel("figure_1_limits"),
    shell:
        call("common.copy_raw:copy_raw")


rule plot_figure_1:
    """Draw Fig. 1 from its tables."""
    input:
        **panel_tables("figure_1", *"abcdefgh", "_nodes", "_edges", "_crossings"),
    output:
        **figure("figure_1"),
    params:
        settings(only(FIGURE_1["claims"], "paper_crossings", "notebook_crossings"), **MIXED),
    shell:
        call("figure_1.plot")


rule judge_figure_1:
    """Judge the paper's claims about Fig. 1 from the tables."""
    input:
        tables=tables("figure_1_crossings", "figure_1_limits", "figure_1c", "figure_1_nodes"),
    output:
        claims=claims_table("figure_1"),
    params:
        settings(FIGURE_1["claims"], limits=FIGURE_1["curvature_limits"], **MIXED),
    shell:
        call("figure_1.claims")
