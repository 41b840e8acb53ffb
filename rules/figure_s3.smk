# Supplementary Figure 3 and control 3: every method on the neurons.

S3 = config["figure_s3"]
S3_RUNS = ("limit_seconds", "repeats", "baselines", "linkages")
S3_WAVELETS = with_range(S3["wavelets"], "log10_scales")


rule neuron_methods:
    """Cluster the neurons by every baseline, several times over."""
    input:
        code=code("experiments.neuron_methods"),
        edges=data("neuron_edges.csv"),
        classes=data("neuron_classes.csv"),
        genes=data("neuron_genes.csv"),
    output:
        partitions=raw("neuron_methods.npz"),
    log:
        logfile("neuron_methods"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=by_preset(quick=15, laptop=20, full=20),
    params:
        **job("run", {key: S3[key] for key in S3_RUNS}, wavelets=S3_WAVELETS),
    shell:
        RUN


rule neuron_automatic_scan:
    """Cluster the neurons by the library's own choice of scale."""
    input:
        code=code("experiments.neuron_automatic"),
        edges=data("neuron_edges.csv"),
        classes=data("neuron_classes.csv"),
    output:
        partitions=raw("neuron_automatic_scan.npz"),
    log:
        logfile("neuron_automatic_scan"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=5,
    params:
        **job("run"),
    shell:
        RUN


rule tabulate_figure_s3:
    """Write how far each method's partition is from the classes, and control 3."""
    input:
        code=code("tables.figure_s3"),
        classes=data("neuron_classes.csv"),
        genes=data("neuron_genes.csv"),
        geometric=raw("scans/neurons.npz"),
        default_lengths=raw("scans/neurons_default_lengths.npz"),
        markov=raw("scans/neurons_markov.npz"),
        automatic=raw("neuron_automatic_scan.npz"),
        baselines=raw("neuron_methods.npz"),
    output:
        a=panel("figure_s3a"),
        b=panel("figure_s3b"),
        control=panel("control_3"),
    log:
        logfile("tabulate_figure_s3"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=2,
    params:
        **job("tabulate", stable_scales=config["figure_4"]["stable_scales"]),
    shell:
        RUN


rule plot_figure_s3:
    """Draw Fig. S3 from its tables."""
    input:
        code=code("plots.figure_s3"),
        a=table("figure_s3a"),
        b=table("figure_s3b"),
    output:
        **figure("figure_s3"),
    log:
        logfile("plot_figure_s3"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        **job("plot"),
    shell:
        RUN


rule judge_figure_s3:
    """Judge the paper's claims about Fig. S3 from its tables."""
    input:
        code=code("tables.claims.figure_s3"),
        tables=tables("figure_s3a", "figure_s3b", "control_3"),
    output:
        claims=claims_table("figure_s3"),
    log:
        logfile("judge_figure_s3"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        **job("claims", S3["claims"]),
    shell:
        RUN
