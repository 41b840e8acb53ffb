# Supplementary Figure 2 and control 4: the methods on graphs with planted groups.

S2 = config["figure_s2"]
S2_BENCHMARKS = ("block_model", "lfr")
S2_SCANS = {"automatic": "exact", "sketch": "sketch"}  # the curvature behind each automatic scan


rule benchmark_graphs:
    """Draw the graphs of one benchmark, with their planted groups, at every level."""
    input:
        code=code("data.benchmark_graphs"),
    output:
        graphs=data("benchmarks/{benchmark}.npz"),
    log:
        logfile("benchmark_graphs/{benchmark}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        **job("generate", **{key: s2_setting(key) for key in ("graph", "levels", "graphs")}),
    shell:
        RUN


rule benchmark_baselines:
    """Run and score every baseline on one batch of benchmark graphs."""
    input:
        code=code("experiments.benchmark_baselines"),
        graphs=data("benchmarks/{benchmark}.npz"),
    output:
        scores=raw("benchmarks/{benchmark}/baselines_{batch}.npz"),
    log:
        logfile("benchmark_baselines/{benchmark}_{batch}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=by_preset(quick=15, laptop=30, full=30),
    params:
        **job(
            "run",
            baselines=s2_setting("baselines"),
            graphs_per_job=s2_setting("graphs_per_job"),
            limit_seconds=S2["limit_seconds"],
        ),
    shell:
        RUN


rule benchmark_paper_scan:
    """Run and score the paper's scan over time on one batch of benchmark graphs."""
    input:
        code=code("experiments.benchmark_geometric"),
        graphs=data("benchmarks/{benchmark}.npz"),
    output:
        scores=raw("benchmarks/{benchmark}/paper_{batch}.npz"),
    log:
        logfile("benchmark_paper_scan/{benchmark}_{batch}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=by_preset(quick=5, laptop=10, full=10),
    params:
        **job("paper_scan", s2_geometric, graphs_per_job=s2_setting("graphs_per_job")),
    shell:
        RUN


rule benchmark_automatic_scan:
    """Run and score the library's own choice of scale on one batch of graphs."""
    input:
        code=code("experiments.benchmark_geometric"),
        graphs=data("benchmarks/{benchmark}.npz"),
    output:
        scores=raw("benchmarks/{benchmark}/{scan}_{batch}.npz"),
    log:
        logfile("benchmark_automatic_scan/{benchmark}_{scan}_{batch}"),
    wildcard_constraints:
        scan="|".join(S2_SCANS),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=by_preset(quick=5, laptop=10, full=10),
    params:
        **job(
            "automatic_scan",
            method=lambda wildcards: S2_SCANS[wildcards.scan],
            graphs_per_job=s2_setting("graphs_per_job"),
        ),
    shell:
        RUN


rule louvain_scan:
    """Repeat the paper's scan of a few sparse block models with the authors' optimiser."""
    input:
        code=code("experiments.louvain_scan"),
    output:
        scans=raw("benchmarks/louvain_scan.npz"),
    log:
        logfile("louvain_scan"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=by_preset(quick=3, laptop=20, full=20),
    params:
        **job(
            "scan",
            S2["louvain_check"],
            **{key: S2["block_model"][key] for key in ("graph", "geometric")},
        ),
    shell:
        RUN


rule tabulate_louvain_scan:
    """Write the scans with the authors' optimiser as a table."""
    input:
        code=code("tables.copy_raw"),
        batches=[raw("benchmarks/louvain_scan.npz")],
    output:
        scans=panel("control_4_louvain"),
    log:
        logfile("tabulate_louvain_scan"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        **job("tabulate"),
    shell:
        RUN


rule tabulate_figure_s2:
    """Write each method's scores on the benchmarks, and the table of control 4."""
    input:
        **s2_results(),
        code=code("tables.figure_s2"),
    output:
        a=panel("figure_s2a"),
        b=panel("figure_s2b"),
        runs=panel("figure_s2_runs"),
        scales=panel("figure_s2_scales"),
        control=panel("control_4"),
    log:
        logfile("tabulate_figure_s2"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        **job(
            "tabulate",
            dominant_share=S2["dominant_share"],
            mean_degree=S2["block_model"]["graph"]["mean_degree"],
        ),
    shell:
        RUN


rule plot_figure_s2:
    """Draw Fig. S2 from its tables."""
    input:
        code=code("plots.figure_s2"),
        a=table("figure_s2a"),
        b=table("figure_s2b"),
        runs=table("figure_s2_runs"),
    output:
        **figure("figure_s2"),
    log:
        logfile("plot_figure_s2"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        **job("plot"),
    shell:
        RUN


rule judge_figure_s2:
    """Judge the paper's claims about Fig. S2 from its tables."""
    input:
        code=code("tables.claims.figure_s2"),
        tables=tables("figure_s2a", "figure_s2_runs", "control_4_louvain"),
    output:
        claims=claims_table("figure_s2"),
    log:
        logfile("judge_figure_s2"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        **job(
            "claims",
            S2["claims"],
            lfr=S2["lfr"]["graph"],
            paper_graphs={
                name: S2[name]["graph"] == PAPER["figure_s2"][name]["graph"]
                for name in S2_BENCHMARKS
            },
        ),
    shell:
        RUN
