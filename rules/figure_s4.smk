# Fig. S4: the cost of the curvature.

FIGURE_S4 = config["figure_s4"]
FIGURE_S4_PANELS = {"exact": "figure_s4a", "trimmed": "figure_s4b", "sinkhorn": "figure_s4c"}


rule transport_timings:
    """Time each way of solving the transport on random graphs of growing size."""
    input:
        code=code("experiments.transport_timings"),
    output:
        timings=raw("transport_timings.npz"),
    log:
        logfile("transport_timings"),
    conda:
        ENVIRONMENT
    threads: every_core
    resources:
        mem_mb=by_preset(quick=600, laptop=1000, full=2000),
        runtime=by_preset(quick=3, laptop=5, full=30),
    params:
        **job("timings", FIGURE_S4["timings"]),
    shell:
        RUN


rule tabulate_figure_s4:
    """Write one table of timings for each of the paper's ways to solve the transport."""
    input:
        code=code("tables.figure_s4"),
        timings=raw("transport_timings.npz"),
    output:
        **{way: panel(name) for way, name in FIGURE_S4_PANELS.items()},
    log:
        logfile("tabulate_figure_s4"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job("tabulate"),
    shell:
        RUN


rule plot_figure_s4:
    """Draw Fig. S4 from its tables."""
    input:
        **{way: table(name) for way, name in FIGURE_S4_PANELS.items()},
        code=code("plots.figure_s4"),
    output:
        **figure("figure_s4"),
    log:
        logfile("plot_figure_s4"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job(
            "plot",
            cutoff=FIGURE_S4["timings"]["cutoff"],
            regularization=FIGURE_S4["timings"]["regularization"],
            our_tolerance=FIGURE_S4["timings"]["our_tolerance"],
            paper_exponents=FIGURE_S4["claims"]["paper_exponents"],
        ),
    shell:
        RUN


rule judge_figure_s4:
    """Judge the paper's claims about Fig. S4 from its tables."""
    input:
        **{way: table(name) for way, name in FIGURE_S4_PANELS.items()},
        code=code("tables.claims.figure_s4"),
    output:
        claims=claims_table("figure_s4"),
    log:
        logfile("judge_figure_s4"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job("claims", FIGURE_S4["claims"]),
    shell:
        RUN
