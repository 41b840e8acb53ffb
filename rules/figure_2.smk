# Figure 2 and control 2: the curvature gap of block models.

FIGURE_2 = config["figure_2"]
SINGLE_TIME_GAPS, ESTIMATED_GAPS = (
    expand(
        raw("{name}/{degree}_{batch}.npz"),
        name=name,
        degree=FIGURE_2["degrees"],
        batch=range(FIGURE_2["batches"]),
    )
    for name in ("gap_single_time", "gap_estimated_maximum")
)


rule gap_examples:
    """Compute the spectra and curvatures of small dense, sparse and random graphs."""
    output:
        examples=raw("gap_examples.npz"),
    params:
        settings(FIGURE_2["gap_examples"]),
    shell:
        call("figure_2.gap_examples")


rule large_spectra:
    """Estimate the spectrum of the large graphs in the authors' script for Fig. 2d."""
    output:
        spectra=raw("large_spectra.npz"),
    params:
        settings(FIGURE_2["large_spectra"]),
    shell:
        call("figure_2.gap_examples")


rule gap_single_time:
    """Measure the curvature gap at one early time, for one degree and every ratio."""
    output:
        gaps=raw("gap_single_time/{degree}_{batch}.npz"),
    params:
        settings(FIGURE_2["gap_single_time"]),
    shell:
        call("figure_2.gap_sweep")


rule gap_estimated_maximum:
    """Estimate the gap's maximum over time by the sketch, for one degree and every ratio."""
    output:
        gaps=raw("gap_estimated_maximum/{degree}_{batch}.npz"),
    params:
        settings(
            {
                k: v
                for k, v in FIGURE_2["gap_single_time"].items()
                if k not in ("time", "tolerance")
            },
            log10_times=FIGURE_2["gap_over_time"]["log10_times"],
        ),
    shell:
        call("figure_2.gap_sweep")


rule gap_over_time:
    """Measure the gap's maximum over time beside its first value and the sketch's estimate."""
    output:
        gaps=raw("gap_over_time/{degree}_{batch}.npz"),
    params:
        settings(FIGURE_2["gap_over_time"]),
    shell:
        call("figure_2.gap_sweep")


rule gap_trimming_check:
    """Compare trimmed with exact curvature on graphs small enough for both."""
    output:
        check=raw("gap_trimming_check.npz"),
    params:
        settings(
            FIGURE_2["gap_trimming_check"],
            degrees=FIGURE_2["degrees"],
            **only(FIGURE_2["gap_single_time"], "time", "tolerance"),
        ),
    shell:
        call("figure_2.gap_sweep")


rule figure_2abefg:
    """Write the tables of the small graphs and their curvatures."""
    input:
        examples=raw("gap_examples.npz"),
    output:
        **panels("figure_2", *"abefg"),
        **panels("figure_2efg", "_gaps", "_peaks"),
        inset=panel("figure_2g_inset"),
    shell:
        call("figure_2.tables")


rule figure_2cd:
    """Write the tables of the spectra."""
    input:
        examples=raw("gap_examples.npz"),
        large=raw("large_spectra.npz"),
    output:
        **panels("figure_2", "c", "d", "d_large"),
        eigenvalues=panel("figure_2cd_eigenvalues"),
    params:
        settings(only(FIGURE_2, "histogram_graphs")),
    shell:
        call("figure_2.tables")


rule figure_2h:
    """Write the gap of each graph at the one early time, its means, and the errors of trimming."""
    input:
        batches=SINGLE_TIME_GAPS,
        check=raw("gap_trimming_check.npz"),
    output:
        means=panel("figure_2h"),
        runs=panel("figure_2h_runs"),
        check=panel("figure_2h_trimming"),
    params:
        settings(noise_level=FIGURE_2["noise_level"]),
    shell:
        call("figure_2.tables")


rule figure_2h_estimate:
    """Write the estimated maxima of the gap, and where they meet the noise level."""
    input:
        batches=ESTIMATED_GAPS,
    output:
        means=panel("figure_2h_estimate"),
        runs=panel("figure_2h_estimate_runs"),
        critical=panel("figure_2i_estimate"),
    params:
        settings(
            noise_level=FIGURE_2["noise_level"], noise_factor=FIGURE_2["claims"]["noise_factor"]
        ),
    shell:
        call("figure_2.tables")


rule figure_2i:
    """Write where the gap meets the noise level, beside the limit of detection."""
    input:
        batches=SINGLE_TIME_GAPS,
    output:
        **panels("figure_2i", "_runs", "_limit"),
        critical=panel("figure_2i"),
    params:
        settings(
            noise_level=FIGURE_2["noise_level"], noise_factor=FIGURE_2["claims"]["noise_factor"]
        ),
    shell:
        call("figure_2.tables")


rule control_2:
    """Write the table that compares the gap at one time with its maximum over time."""
    input:
        batches=expand(
            raw("gap_over_time/{degree}_{batch}.npz"),
            degree=FIGURE_2["over_time_degrees"],
            batch=range(FIGURE_2["over_time_batches"]),
        ),
    output:
        control=panel("control_2"),
        runs=panel("control_2_runs"),
    shell:
        call("figure_2.tables")


rule plot_figure_2:
    """Draw Fig. 2 from its tables."""
    input:
        **panel_tables("figure_2", *"abcdefgi", "d_large", "i_runs"),
        **panel_tables("figure_2efg", "_gaps", "_peaks"),
        inset=table("figure_2g_inset"),
        h=table("figure_2h_runs"),
        h_estimate=table("figure_2h_estimate_runs"),
        limit=table("figure_2i_limit"),
    output:
        **figure("figure_2"),
    params:
        settings(noise_level=FIGURE_2["noise_level"]),
    shell:
        call("figure_2.plot")


rule judge_figure_2:
    """Judge the paper's claims about Fig. 2 from the tables."""
    input:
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
    params:
        settings(FIGURE_2["claims"], noise_level=FIGURE_2["noise_level"]),
    shell:
        call("figure_2.claims")
