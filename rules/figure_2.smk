# Figure 2 and control 2: the curvature gap of block models.

FIGURE_2 = config["figure_2"]
SINGLE_TIME_GAPS, ESTIMATED_GAPS = (
    [
        raw(f"{kind}/{degree}_{batch}.npz")
        for degree in FIGURE_2["degrees"]
        for batch in range(FIGURE_2["batches"])
    ]
    for kind in ("gap_single_time", "gap_estimated_maximum")
)
OVER_TIME_GAPS = [
    raw(f"gap_over_time/{degree}_{batch}.npz")
    for degree in FIGURE_2["over_time_degrees"]
    for batch in range(FIGURE_2["over_time_batches"])
]


rule gap_examples:
    """Compute the spectra and curvatures of small dense, sparse and random graphs."""
    input:
        code=code("experiments.gap_examples"),
    output:
        examples=raw("gap_examples.npz"),
    log:
        logfile("gap_examples"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        **job("examples", FIGURE_2["examples"]),
    shell:
        RUN


rule large_spectra:
    """Estimate the spectrum of the large graphs in the authors' script for Fig. 2d."""
    input:
        code=code("experiments.gap_examples"),
    output:
        spectra=raw("large_spectra.npz"),
    log:
        logfile("large_spectra"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=3,
    params:
        **job("large_spectra", FIGURE_2["large_spectra"]),
    shell:
        RUN


rule gap_single_time:
    """Measure the curvature gap at one early time, for one degree and every ratio."""
    input:
        code=code("experiments.gap_sweep"),
    output:
        gaps=raw("gap_single_time/{degree}_{batch}.npz"),
    log:
        logfile("gap_single_time/{degree}_{batch}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=by_preset(quick=2, laptop=20, full=10),
    params:
        **job("single_time", FIGURE_2["sweep"]),
    shell:
        RUN


rule gap_estimated_maximum:
    """Estimate the gap's maximum over time by the sketch, for one degree and every ratio."""
    input:
        code=code("experiments.gap_sweep"),
    output:
        gaps=raw("gap_estimated_maximum/{degree}_{batch}.npz"),
    log:
        logfile("gap_estimated_maximum/{degree}_{batch}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=by_preset(quick=5, laptop=10, full=10),
    params:
        **job(
            "estimated_maximum",
            {k: v for k, v in FIGURE_2["sweep"].items() if k not in ("time", "tolerance")},
            log10_times=FIGURE_2["over_time"]["log10_times"],
        ),
    shell:
        RUN


rule gap_over_time:
    """Measure the gap's maximum over time beside its first value and the sketch's estimate."""
    input:
        code=code("experiments.gap_sweep"),
    output:
        gaps=raw("gap_over_time/{degree}_{batch}.npz"),
    log:
        logfile("gap_over_time/{degree}_{batch}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=by_preset(quick=2, laptop=10, full=10),
    params:
        **job("over_time", FIGURE_2["over_time"]),
    shell:
        RUN


rule gap_trimming_check:
    """Compare trimmed with exact curvature on graphs small enough for both."""
    input:
        code=code("experiments.gap_sweep"),
    output:
        check=raw("gap_trimming_check.npz"),
    log:
        logfile("gap_trimming_check"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=800,
        runtime=by_preset(quick=2, laptop=5, full=15),
    params:
        **job(
            "trimming_check",
            FIGURE_2["trimming_check"],
            degrees=FIGURE_2["degrees"],
            **{key: FIGURE_2["sweep"][key] for key in ("time", "tolerance")},
        ),
    shell:
        RUN


rule tabulate_figure_2_examples:
    """Write the tables behind Fig. 2a-g."""
    input:
        code=code("tables.figure_2"),
        examples=raw("gap_examples.npz"),
        large=raw("large_spectra.npz"),
    output:
        a=panel("figure_2a"),
        b=panel("figure_2b"),
        c=panel("figure_2c"),
        d=panel("figure_2d"),
        d_large=panel("figure_2d_large"),
        e=panel("figure_2e"),
        f=panel("figure_2f"),
        g=panel("figure_2g"),
        inset=panel("figure_2g_inset"),
        gaps=panel("figure_2efg_gaps"),
        eigenvalues=panel("figure_2cd_eigenvalues"),
        peaks=panel("figure_2efg_peaks"),
    log:
        logfile("tabulate_figure_2_examples"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        **job("tabulate_examples", histogram_graphs=FIGURE_2["histogram_graphs"]),
    shell:
        RUN


rule tabulate_figure_2_sweep:
    """Write the tables behind Fig. 2h and i from the batches of the sweep."""
    input:
        code=code("tables.figure_2"),
        batches=SINGLE_TIME_GAPS,
        check=raw("gap_trimming_check.npz"),
    output:
        h=panel("figure_2h"),
        h_runs=panel("figure_2h_runs"),
        i=panel("figure_2i"),
        i_runs=panel("figure_2i_runs"),
        limit=panel("figure_2i_limit"),
        check=panel("figure_2h_trimming"),
    log:
        logfile("tabulate_figure_2_sweep"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        **job(
            "tabulate_sweep",
            noise_level=FIGURE_2["noise_level"],
            noise_factor=FIGURE_2["claims"]["noise_factor"],
        ),
    shell:
        RUN


rule tabulate_figure_2_estimate:
    """Write the tables of the estimate in Fig. 2h, and of where it meets the noise level."""
    input:
        code=code("tables.figure_2"),
        batches=ESTIMATED_GAPS,
    output:
        h=panel("figure_2h_estimate"),
        h_runs=panel("figure_2h_estimate_runs"),
        i=panel("figure_2i_estimate"),
    log:
        logfile("tabulate_figure_2_estimate"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        **job(
            "tabulate_estimate",
            noise_level=FIGURE_2["noise_level"],
            noise_factor=FIGURE_2["claims"]["noise_factor"],
        ),
    shell:
        RUN


rule tabulate_control_2:
    """Write the table that compares the gap at one time with its maximum over time."""
    input:
        code=code("tables.figure_2"),
        batches=OVER_TIME_GAPS,
    output:
        control=panel("control_2"),
        runs=panel("control_2_runs"),
    log:
        logfile("tabulate_control_2"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        **job("tabulate_over_time"),
    shell:
        RUN


rule plot_figure_2:
    """Draw Fig. 2 from its tables."""
    input:
        code=code("plots.figure_2"),
        a=table("figure_2a"),
        b=table("figure_2b"),
        c=table("figure_2c"),
        d=table("figure_2d"),
        d_large=table("figure_2d_large"),
        e=table("figure_2e"),
        f=table("figure_2f"),
        g=table("figure_2g"),
        inset=table("figure_2g_inset"),
        gaps=table("figure_2efg_gaps"),
        peaks=table("figure_2efg_peaks"),
        h=table("figure_2h_runs"),
        i=table("figure_2i"),
        i_runs=table("figure_2i_runs"),
        limit=table("figure_2i_limit"),
        h_estimate=table("figure_2h_estimate_runs"),
    output:
        **figure("figure_2"),
    log:
        logfile("plot_figure_2"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=2,
    params:
        **job("plot", noise_level=FIGURE_2["noise_level"]),
    shell:
        RUN


rule judge_figure_2:
    """Judge the paper's claims about Fig. 2 from its tables."""
    input:
        code=code("tables.claims.figure_2"),
        tables=tables(
            "figure_2cd_eigenvalues",
            "figure_2efg_peaks",
            "figure_2h_runs",
            "figure_2i",
            "figure_2h_estimate_runs",
            "figure_2i_estimate",
            "control_2_runs",
        ),
    output:
        claims=claims_table("figure_2"),
    log:
        logfile("judge_figure_2"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        **job("claims", FIGURE_2["claims"], noise_level=FIGURE_2["noise_level"]),
    shell:
        RUN
