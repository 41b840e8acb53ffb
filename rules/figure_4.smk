# Fig. 4: communities across scales in the block model, the power grid and the neurons.

FIGURE_4 = config["figure_4"]
FIGURE_4_PANELS = {
    "nodes": "figure_4_nodes",
    **{letter: f"figure_4{letter}" for letter in "abcdefghi"},
    **{f"{letter}_between": f"figure_4{letter}_between" for letter in "adgh"},
    "i_groupings": "figure_4i_groupings",
    **{f"{letter}_edges": f"figure_4{letter}_edges" for letter in "bc"},
}
FOUR_BLOCK_SCANS = expand(
    raw("scans/four_blocks_{index}.npz"), index=range(config["figure_1"]["graphs"]["replicates"])
)
REPEATED_GRID_SCANS = expand(
    raw("scans/power_grid_{index}.npz"), index=range(1, FIGURE_4["power_grid_seeds"])
)
TABLED_SCANS = {unit: raw(f"scans/neurons_as_tabled_{unit}.npz") for unit in ("raw", "gap")}
# The authors' code takes the similarity of two neurons as the length of their edge too.
NEURON_LENGTHS = {"neurons": "weight", "neurons_default_lengths": None}


rule prepare_power_grid:
    """Turn the power grid's files into tables of its edges and its nodes."""
    input:
        code=code("data.real_networks"),
        edges=download("UCTE_edges.txt"),
        nodes=download("UCTE_nodes.txt"),
    output:
        edges=data("grid_edges.csv"),
        nodes=data("grid_nodes.csv"),
    log:
        logfile("prepare_power_grid"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job("prepare_power_grid"),
    shell:
        RUN


rule locate_power_grid:
    """Find the country of each node of the power grid, and the borders for its maps."""
    input:
        code=code("data.countries"),
        nodes=data("grid_nodes.csv"),
    output:
        places=data("grid_places.csv"),
        borders=data("grid_borders.csv"),
    log:
        logfile("locate_power_grid"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job("locate_grid", eastern_countries=FIGURE_4["eastern_countries"]),
    shell:
        RUN


rule prepare_neurons:
    """Build the graph of the neurons, and their classes, from their gene expression."""
    input:
        code=code("data.real_networks"),
        table=download("Table_3.xlsx"),
    output:
        edges=data("neuron_edges.csv"),
        classes=data("neuron_classes.csv"),
        genes=data("neuron_genes.csv"),
        counts=panel("figure_4_counts"),
    log:
        logfile("prepare_neurons"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job("prepare_neurons", FIGURE_4["neuron_graph"]),
    shell:
        RUN


rule scan_four_blocks:
    """Scan geometric modularity over time on each graph of the four-block model."""
    input:
        code=code("experiments.geometric_scans"),
        graphs=data("four_blocks.npz"),
    output:
        scans=FOUR_BLOCK_SCANS,
        curvature=raw("four_blocks_curvature.npz"),
    log:
        logfile("scan_four_blocks"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=by_preset(quick=3, laptop=20, full=20),
    params:
        **job("four_blocks", FIGURE_4["four_blocks"]),
    shell:
        RUN


rule scan_power_grid:
    """Scan geometric modularity over time on the power grid."""
    input:
        code=code("experiments.geometric_scans"),
        edges=download("UCTE_edges.txt"),
    output:
        scan=raw("scans/power_grid.npz"),
    log:
        logfile("scan_power_grid"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=by_preset(quick=3, laptop=20, full=20),
    params:
        **job("power_grid", FIGURE_4["power_grid"]),
    shell:
        RUN


rule scan_power_grid_again:
    """Repeat the scan of the power grid with other seeds of the optimiser."""
    input:
        code=code("experiments.geometric_scans"),
        edges=download("UCTE_edges.txt"),
    output:
        scans=REPEATED_GRID_SCANS,
    log:
        logfile("scan_power_grid_again"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=by_preset(quick=3, laptop=40, full=40),
    params:
        **job("power_grid_again", FIGURE_4["power_grid"]),
    shell:
        RUN


rule scan_neurons:
    """Scan geometric modularity over time on the neurons, with one choice of lengths."""
    input:
        code=code("experiments.geometric_scans"),
        edges=data("neuron_edges.csv"),
        classes=data("neuron_classes.csv"),
    output:
        scan=raw("scans/{scan}.npz"),
    log:
        logfile("scan_neurons/{scan}"),
    wildcard_constraints:
        scan="|".join(NEURON_LENGTHS),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=by_preset(quick=3, laptop=10, full=10),
    params:
        **job(
            "neurons", FIGURE_4["neurons"], length=lambda wildcards: NEURON_LENGTHS[wildcards.scan]
        ),
    shell:
        RUN


rule scan_neurons_as_tabled:
    """Scan the neurons with the window and κ0 of Supplementary Table 3, in each unit of time."""
    input:
        code=code("experiments.geometric_scans"),
        edges=data("neuron_edges.csv"),
        classes=data("neuron_classes.csv"),
    output:
        **TABLED_SCANS,
    log:
        logfile("scan_neurons_as_tabled"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=5,
    params:
        **job("neurons_as_tabled", FIGURE_4["neurons_as_tabled"]),
    shell:
        RUN


rule scan_neurons_markov:
    """Scan Markov stability on the neurons, at the times of the geometric scan."""
    input:
        code=code("experiments.markov_neurons"),
        edges=data("neuron_edges.csv"),
        classes=data("neuron_classes.csv"),
    output:
        scan=raw("scans/neurons_markov.npz"),
    log:
        logfile("scan_neurons_markov"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=by_preset(quick=3, laptop=40, full=40),
    params:
        **job(
            "scan",
            log10_times=FIGURE_4["neurons"]["log10_times"],
            runs=FIGURE_4["neurons"]["runs"],
        ),
    shell:
        RUN


rule tabulate_figure_4:
    """Write the table behind each panel of Fig. 4."""
    input:
        code=code("tables.figure_4"),
        graphs=data("four_blocks.npz"),
        four_blocks=FOUR_BLOCK_SCANS,
        curvature=raw("four_blocks_curvature.npz"),
        power_grid=raw("scans/power_grid.npz"),
        places=data("grid_places.csv"),
        geometric=raw("scans/neurons.npz"),
        default_lengths=raw("scans/neurons_default_lengths.npz"),
        markov=raw("scans/neurons_markov.npz"),
        classes=data("neuron_classes.csv"),
        genes=data("neuron_genes.csv"),
    output:
        **{key: panel(name) for key, name in FIGURE_4_PANELS.items()},
        a_replicates=panel("figure_4a_replicates"),
        e_regions=panel("figure_4e_regions"),
        f_sides=panel("figure_4f_sides"),
        j_merges=panel("figure_4j_merges"),
    log:
        logfile("tabulate_figure_4"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job(
            "tabulate",
            stable_scales=FIGURE_4["stable_scales"],
            paper_scales=FIGURE_4["paper_scales"],
            regions=FIGURE_4["regions"],
            paper_merges=FIGURE_4["claims"]["paper_merges"],
        ),
    shell:
        RUN


rule tabulate_figure_4_repeats:
    """Write the grid's VI over the seeds of the optimiser, and its minima."""
    input:
        code=code("tables.figure_4"),
        first=table("figure_4d"),
        again=REPEATED_GRID_SCANS,
    output:
        repeats=panel("figure_4d_repeats"),
    log:
        logfile("tabulate_figure_4_repeats"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job("tabulate_repeats", min_depth=FIGURE_4["min_depth"]),
    shell:
        RUN


rule tabulate_figure_4_plateau:
    """Write the partition of the neurons that Fig. 4j draws."""
    input:
        code=code("tables.figure_4"),
        scan=raw("scans/neurons.npz"),
        classes=data("neuron_classes.csv"),
    output:
        j=panel("figure_4j_plateau"),
    log:
        logfile("tabulate_figure_4_plateau"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job("tabulate_plateau", stable_scales=FIGURE_4["stable_scales"]),
    shell:
        RUN


rule tabulate_figure_4_window:
    """Write how near the window of Supplementary Table 3 comes to the classes."""
    input:
        **TABLED_SCANS,
        code=code("tables.figure_4"),
        classes=data("neuron_classes.csv"),
    output:
        window=panel("figure_4g_table_s3"),
    log:
        logfile("tabulate_figure_4_window"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job("tabulate_window", stable_scales=FIGURE_4["stable_scales"]),
    shell:
        RUN


rule plot_figure_4:
    """Draw Fig. 4 from its tables."""
    input:
        **{key: table(name) for key, name in FIGURE_4_PANELS.items()},
        code=code("plots.figure_4"),
        d_repeats=table("figure_4d_repeats"),
        j=table("figure_4j_plateau"),
        grid_nodes=data("grid_nodes.csv"),
        grid_edges=data("grid_edges.csv"),
        borders=data("grid_borders.csv"),
    output:
        **figure("figure_4"),
    log:
        logfile("plot_figure_4"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=2,
    params:
        **job("plot"),
    shell:
        RUN


rule judge_figure_4:
    """Judge the paper's claims about Fig. 4 from its tables."""
    input:
        code=code("tables.claims.figure_4"),
        tables=tables(
            "figure_4a_replicates",
            "figure_4d",
            "figure_4d_repeats",
            "figure_4e_regions",
            "figure_4f_sides",
            "figure_4_counts",
            "figure_4g_table_s3",
            "figure_4h",
            "figure_4i",
            "figure_4i_groupings",
            "figure_4j_merges",
        ),
    output:
        claims=claims_table("figure_4"),
    log:
        logfile("judge_figure_4"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=2,
    params:
        **job(
            "claims",
            FIGURE_4["claims"],
            **FIGURE_4["stable_scales"],
            gamma=FIGURE_4["neuron_graph"]["gamma"],
            min_depth=FIGURE_4["min_depth"],
            paper_scales=FIGURE_4["paper_scales"],
            runs={
                name: FIGURE_4[name]["runs"] for name in ("four_blocks", "power_grid", "neurons")
            },
        ),
    shell:
        RUN
