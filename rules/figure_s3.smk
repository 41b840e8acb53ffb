# Supplementary Figure 3 and control 3: every method on the neurons.

FIGURE_S3 = config["figure_s3"]
WAVELETS = with_range(FIGURE_S3["wavelets"], "log10_scales")
# With one seed, every method meets the same orders of the nodes.
REPEATED = only(FIGURE_S3, "limit_seconds", "repeats") | {"seed_of": "neuron_methods"}
PAPERS_METHODS, OTHER_METHODS = (
    [
        raw(f"neuron_methods/{name}.npz")
        for name in FIGURE_S3["baselines"]
        if baselines()[name].in_paper == in_paper
    ]
    for in_paper in (True, False)
)


rule neuron_methods:
    """Cluster the neurons by one baseline, several times over."""
    input:
        **NEURONS,
    output:
        partitions=raw("neuron_methods/{method}.npz"),
    params:
        settings(parameters=lambda wildcards: FIGURE_S3["baselines"][wildcards.method], **REPEATED),
    shell:
        call("figure_s3.baselines")


rule neuron_wavelets:
    """Scan the neurons by the wavelet method, several times over."""
    input:
        **NEURONS,
    output:
        partitions=raw("neuron_wavelets.npz"),
    params:
        settings(parameters=WAVELETS, **REPEATED),
    shell:
        call("figure_s3.baselines")


rule neuron_linkages:
    """Cluster the neurons' genes hierarchically, by each linkage."""
    input:
        genes=data("neuron_genes.csv"),
    output:
        partitions=raw("neuron_linkages.npz"),
    params:
        settings(only(FIGURE_S3, "linkages"), **REPEATED),
    shell:
        call("figure_s3.baselines")


rule neuron_automatic_scan:
    """Cluster the neurons by the library's own choice of scale."""
    input:
        **NEURONS,
    output:
        partitions=raw("neuron_automatic_scan.npz"),
    shell:
        call("figure_s3.automatic_scan")


rule figure_s3a:
    """Write how far each of the paper's methods is from the classes."""
    input:
        **only(NEURON_SCANS, "geometric", "markov"),
        classes=data("neuron_classes.csv"),
        automatic=raw("neuron_automatic_scan.npz"),
        baselines=PAPERS_METHODS,
        wavelets=raw("neuron_wavelets.npz"),
    output:
        a=panel("figure_s3a"),
    params:
        settings(STABLE),
    shell:
        call("figure_s3.tables")


rule figure_s3b:
    """Write the wavelet method's scans."""
    input:
        classes=data("neuron_classes.csv"),
        wavelets=raw("neuron_wavelets.npz"),
    output:
        b=panel("figure_s3b"),
    shell:
        call("figure_s3.tables")


rule control_3:
    """Write the same distances for the methods that the paper does not list."""
    input:
        **NEURON_SCANS,
        classes=data("neuron_classes.csv"),
        genes=data("neuron_genes.csv"),
        automatic=raw("neuron_automatic_scan.npz"),
        baselines=OTHER_METHODS,
        linkages=raw("neuron_linkages.npz"),
    output:
        control=panel("control_3"),
    params:
        settings(STABLE),
    shell:
        call("figure_s3.tables")


rule plot_figure_s3:
    """Draw Fig. S3 from its tables."""
    input:
        **panel_tables("figure_s3", "a", "b"),
        control=table("control_3"),
    output:
        **figure("figure_s3"),
    shell:
        call("figure_s3.plot")


rule judge_figure_s3:
    """Judge the paper's claims about Fig. S3 from the tables."""
    input:
        tables=tables("figure_s3a", "figure_s3b", "control_3"),
    output:
        claims=claims_table("figure_s3"),
    params:
        settings(FIGURE_S3["claims"]),
    shell:
        call("figure_s3.claims")
