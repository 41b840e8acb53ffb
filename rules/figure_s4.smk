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
    priority: 50  # first, so that the machine need be left alone only at the start of a run
    conda:
        ENVIRONMENT
    threads: every_core
    resources:
        mem_mb=by_preset(quick=600, laptop=1000, full=2000),
        runtime=by_preset(quick=3, laptop=5, full=60),
    params:
        **job("timings", FIGURE_S4["timings"]),
    shell:
        RUN


rule sinkhorn_errors:
    """Measure the error of Sinkhorn's curvature as its regularisation shrinks."""
    input:
        code=code("experiments.transport_timings"),
    output:
        errors=raw("sinkhorn_errors.npz"),
    log:
        logfile("sinkhorn_errors"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=3,
    params:
        **job("sinkhorn_errors", FIGURE_S4["sinkhorn_errors"]),
    shell:
        RUN


rule tabulate_sinkhorn_errors:
    """Write the errors of Sinkhorn's curvature as a table."""
    input:
        code=code("tables.copy_raw"),
        batches=[raw("sinkhorn_errors.npz")],
    output:
        errors=panel("figure_s4c_errors"),
    log:
        logfile("tabulate_sinkhorn_errors"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        **job("tabulate"),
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
        code=code("tables.claims.figure_s4"),
        tables=tables(*FIGURE_S4_PANELS.values(), "figure_s4c_errors"),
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
