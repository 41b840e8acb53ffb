# Fig. 1: diffusion, transport and curvature on a block model with two scales.

FIGURE_1 = config["figure_1"]
FIGURE_1_PANELS = {letter: f"figure_1{letter}" for letter in "abcdefgh"} | {
    name: f"figure_1_{name}" for name in ("nodes", "edges", "crossings")
}
BUNDLE_CURVATURES = expand(
    raw("bundles/{index}.npz"), index=range(FIGURE_1["graphs"]["replicates"])
)


rule four_blocks:
    """Draw the replicate graphs of the four-block model."""
    input:
        code=code("data.four_blocks"),
    output:
        graphs=data("four_blocks.npz"),
    log:
        logfile("four_blocks"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job("generate", FIGURE_1["graphs"]),
    shell:
        RUN


rule bundle_curvature:
    """Compute each graph's curvature over time, and when each bundle of edges mixes."""
    input:
        code=code("experiments.bundles"),
        graphs=data("four_blocks.npz"),
    output:
        curvatures=BUNDLE_CURVATURES,
    log:
        logfile("bundle_curvature"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=by_preset(quick=3, laptop=15, full=15),
    params:
        **job("curvature", FIGURE_1["curvature"]),
    shell:
        RUN


rule transport_snapshot:
    """Compute the measures and the transport plan of two edges at one time."""
    input:
        code=code("experiments.bundles"),
        graphs=data("four_blocks.npz"),
    output:
        snapshot=raw("transport_snapshot.npz"),
    log:
        logfile("transport_snapshot"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=3,
    params:
        **job("snapshot", FIGURE_1["snapshot"]),
    shell:
        RUN


rule curvature_limits:
    """Measure the curvature's limits at early and late times on a sample of edges."""
    input:
        code=code("experiments.limits"),
        graphs=data("four_blocks.npz"),
        curvature=BUNDLE_CURVATURES[0],
    output:
        limits=raw("curvature_limits.npz"),
    log:
        logfile("curvature_limits"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=3,
    params:
        **job("limits", FIGURE_1["limits"], threshold=FIGURE_1["curvature"]["threshold"]),
    shell:
        RUN


rule tabulate_figure_1:
    """Write the table behind each panel of Fig. 1."""
    input:
        code=code("tables.figure_1"),
        graphs=data("four_blocks.npz"),
        curvatures=BUNDLE_CURVATURES,
        snapshot=raw("transport_snapshot.npz"),
        limits=raw("curvature_limits.npz"),
    output:
        **{key: panel(name) for key, name in FIGURE_1_PANELS.items()},
        limits=panel("figure_1_limits"),
    log:
        logfile("tabulate_figure_1"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job("tabulate"),
    shell:
        RUN


rule plot_figure_1:
    """Draw Fig. 1 from its tables."""
    input:
        **{key: table(name) for key, name in FIGURE_1_PANELS.items()},
        code=code("plots.figure_1"),
    output:
        **figure("figure_1"),
    log:
        logfile("plot_figure_1"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=2,
    params:
        **job(
            "plot",
            threshold=FIGURE_1["curvature"]["threshold"],
            **{key: FIGURE_1["claims"][key] for key in ("paper_crossings", "notebook_crossings")},
        ),
    shell:
        RUN


rule judge_figure_1:
    """Judge the paper's claims about Fig. 1 from its tables."""
    input:
        code=code("tables.claims.figure_1"),
        tables=tables("figure_1_crossings", "figure_1_limits", "figure_1c", "figure_1_nodes"),
    output:
        claims=claims_table("figure_1"),
    log:
        logfile("judge_figure_1"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job(
            "claims",
            FIGURE_1["claims"],
            limits=FIGURE_1["limits"],
            threshold=FIGURE_1["curvature"]["threshold"],
        ),
    shell:
        RUN
