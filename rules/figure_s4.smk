# Fig. S4: the cost of the curvature.

FIGURE_S4 = config["figure_s4"]
WAYS = {"exact": "figure_s4a", "trimmed": "figure_s4b", "sinkhorn": "figure_s4c"}


rule transport_timings:
    """Time each way of solving the transport on random graphs of growing size."""
    output:
        timings=raw("transport_timings.npz"),
    priority: 50  # first, so that the machine need be left alone only at the start of a run
    threads: every_core
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        settings(FIGURE_S4["transport_timings"]),
    shell:
        call("figure_s4.compute")


rule sinkhorn_errors:
    """Measure the error of Sinkhorn's curvature as its regularisation shrinks."""
    output:
        errors=raw("sinkhorn_errors.npz"),
    params:
        settings(FIGURE_S4["sinkhorn_errors"]),
    shell:
        call("figure_s4.compute")


rule figure_s4abc:
    """Write one table of timings for each of the paper's ways to solve the transport."""
    input:
        timings=raw("transport_timings.npz"),
    output:
        **{way: panel(name) for way, name in WAYS.items()},
    shell:
        call("figure_s4.tables")


rule figure_s4c_errors:
    """Write the errors of Sinkhorn's curvature as a table."""
    input:
        batches=[raw("sinkhorn_errors.npz")],
    output:
        errors=panel("figure_s4c_errors"),
    shell:
        call("common.copy_raw:copy_raw")


rule plot_figure_s4:
    """Draw Fig. S4 from its tables."""
    input:
        **{way: table(name) for way, name in WAYS.items()},
    output:
        **figure("figure_s4"),
    params:
        settings(
            only(FIGURE_S4["transport_timings"], "cutoff", "regularization", "our_tolerance"),
            paper_exponents=FIGURE_S4["claims"]["paper_exponents"],
        ),
    shell:
        call("figure_s4.plot")


rule judge_figure_s4:
    """Judge the paper's claims about Fig. S4 from the tables."""
    input:
        tables=tables("figure_s4a", "figure_s4b", "figure_s4c", "figure_s4c_errors"),
    output:
        claims=claims_table("figure_s4"),
    params:
        settings(FIGURE_S4["claims"]),
    shell:
        call("figure_s4.claims")
