# Supplementary Figure 2 and control 4: the methods on graphs with planted groups.

FIGURE_S2 = config["figure_s2"]
BENCHMARKS = only(FIGURE_S2, "block_model", "lfr")
PAPER_SCANS = {
    name: with_range(own["benchmark_paper_scan"], "log10_times") for name, own in BENCHMARKS.items()
}
IN_BATCHES = {"graphs_per_job": lookup(dpath="{benchmark}/graphs_per_job", within=BENCHMARKS)}
# Exact curvature only checks the sketch, so one job takes the first few graphs of each level.
EXACT_GRAPHS = {
    name: len(own["levels"]) * FIGURE_S2["exact_graphs"] for name, own in BENCHMARKS.items()
}

# Each benchmark's graphs and every batch of its scores, as inputs named like `lfr_baselines`.
SCORES = {}
for name, own in BENCHMARKS.items():
    batches = range(ceil(len(own["levels"]) * own["graphs"] / own["graphs_per_job"]))
    folders = {
        "paper": [f"benchmark_paper_scan/{name}"],
        "sketch": [f"benchmark_automatic_scan/{name}"],
        "baselines": [f"benchmark_baselines/{name}/{method}" for method in own["baselines"]],
    }
    SCORES[name] = {f"{name}_graphs": data(f"benchmark_graphs/{name}.npz")} | {
        f"{name}_{kind}": expand(raw("{folder}/{batch}.npz"), folder=folders[kind], batch=batches)
        for kind in folders
    }


rule benchmark_graphs:
    """Draw the graphs of one benchmark, with their planted groups, at every level."""
    output:
        graphs=data("benchmark_graphs/{benchmark}.npz"),
    params:
        settings(
            lambda wildcards: only(BENCHMARKS[wildcards.benchmark], "graph", "levels", "graphs")
        ),
    shell:
        call("figure_s2.graphs")


rule benchmark_baselines:
    """Run and score one baseline on one batch of benchmark graphs."""
    input:
        graphs=data("benchmark_graphs/{benchmark}.npz"),
    output:
        scores=raw("benchmark_baselines/{benchmark}/{method}/{batch}.npz"),
    params:
        settings(
            IN_BATCHES,
            parameters=lookup(dpath="{benchmark}/baselines/{method}", within=BENCHMARKS),
            limit_seconds=FIGURE_S2["limit_seconds"],
        ),
    shell:
        call("figure_s2.baselines")


rule benchmark_paper_scan:
    """Run and score the paper's scan over time on one batch of benchmark graphs."""
    input:
        graphs=data("benchmark_graphs/{benchmark}.npz"),
    output:
        scores=raw("benchmark_paper_scan/{benchmark}/{batch}.npz"),
    params:
        settings(lambda wildcards: PAPER_SCANS[wildcards.benchmark], **IN_BATCHES),
    shell:
        call("figure_s2.geometric_scans")


rule benchmark_automatic_scan:
    """Run and score the library's own choice of scale, by the sketch, on one batch of graphs."""
    input:
        graphs=data("benchmark_graphs/{benchmark}.npz"),
    output:
        scores=raw("benchmark_automatic_scan/{benchmark}/{batch}.npz"),
    params:
        settings(IN_BATCHES),
    shell:
        call("figure_s2.geometric_scans")


rule benchmark_exact_scan:
    """Repeat the library's scan on exact curvature, for the first few graphs of each level."""
    input:
        graphs=data("benchmark_graphs/{benchmark}.npz"),
    output:
        scores=raw("benchmark_exact_scan/{benchmark}/{batch,0}.npz"),
    params:
        settings(graphs_per_job=lookup(dpath="{benchmark}", within=EXACT_GRAPHS)),
    shell:
        call("figure_s2.geometric_scans")


rule louvain_scan:
    """Repeat the paper's scan of a few sparse block models with the authors' optimiser."""
    output:
        scans=raw("louvain_scan.npz"),
    params:
        settings(
            FIGURE_S2["louvain_scan"],
            graph=FIGURE_S2["block_model"]["graph"],
            geometric=FIGURE_S2["block_model"]["benchmark_paper_scan"],
        ),
    shell:
        call("figure_s2.louvain_scan")


rule figure_s2a:
    """Write each method's mean scores on the block model, and the table of control 4."""
    input:
        **SCORES["block_model"],
    output:
        a=panel("figure_s2a"),
        control=panel("control_4"),
    params:
        settings(
            only(FIGURE_S2, "dominant_share"),
            mean_degree=FIGURE_S2["block_model"]["graph"]["mean_degree"],
        ),
    shell:
        call("figure_s2.tables")


rule figure_s2b:
    """Write each method's mean scores on the LFR graphs."""
    input:
        **SCORES["lfr"],
    output:
        b=panel("figure_s2b"),
    params:
        settings(only(FIGURE_S2, "dominant_share")),
    shell:
        call("figure_s2.tables")


rule figure_s2_runs:
    """Write each method's score on each graph, and the scales of the paper's scan."""
    input:
        **SCORES["block_model"],
        **SCORES["lfr"],
    output:
        **panels("figure_s2", "_runs", "_scales"),
    params:
        settings(only(FIGURE_S2, "dominant_share")),
    shell:
        call("figure_s2.tables")


rule figure_s2_exact:
    """Write the automatic scan's scores on exact curvature, beside those by the sketch."""
    input:
        **only(SCORES["block_model"], "block_model_graphs", "block_model_sketch"),
        **only(SCORES["lfr"], "lfr_graphs", "lfr_sketch"),
        **{f"{name}_exact": raw(f"benchmark_exact_scan/{name}/0.npz") for name in BENCHMARKS},
    output:
        exact=panel("figure_s2_exact"),
    shell:
        call("figure_s2.tables")


rule control_4_louvain:
    """Write the scans with the authors' optimiser as a table."""
    input:
        batches=[raw("louvain_scan.npz")],
    output:
        scans=panel("control_4_louvain"),
    shell:
        call("common.copy_raw:copy_raw")


rule plot_figure_s2:
    """Draw Fig. S2 from its tables."""
    input:
        **panel_tables("figure_s2", "a", "b", "_runs", "_exact"),
    output:
        **figure("figure_s2"),
    shell:
        call("figure_s2.plot")


rule judge_figure_s2:
    """Judge the paper's claims about Fig. S2 from the tables."""
    input:
        tables=tables("figure_s2a", "figure_s2_runs", "control_4_louvain"),
    output:
        claims=claims_table("figure_s2"),
    params:
        settings(
            FIGURE_S2["claims"],
            lfr=FIGURE_S2["lfr"]["graph"],
            paper_graphs={
                name: own["graph"] == PAPER["figure_s2"][name]["graph"]
                for name, own in BENCHMARKS.items()
            },
        ),
    shell:
        call("figure_s2.claims")
