# Fig. 4: communities across scales in the block model, the power grid and the neurons.

FIGURE_4 = config["figure_4"]
STABLE = only(FIGURE_4, "stable_scales")
NEURONS = {"edges": data("neuron_edges.csv"), "classes": data("neuron_classes.csv")}
FOUR_BLOCK_SCANS = expand(raw("scan_four_blocks/{index}.npz"), index=REPLICATES)
REPEATED_GRID_SCANS = expand(
    raw("scan_power_grid_again/{index}.npz"), index=range(1, FIGURE_4["power_grid_seeds"])
)
TABLED_SCANS = {unit: raw(f"scan_neurons_as_tabled/{unit}.npz") for unit in ("raw", "gap")}
NEURON_SCANS = {
    "geometric": raw("scan_neurons/neurons.npz"),
    "default_lengths": raw("scan_neurons/neurons_default_lengths.npz"),
    "markov": raw("scan_neurons_markov.npz"),
}
# The authors' code takes the similarity of two neurons as the length of their edge too.
NEURON_LENGTHS = {"neurons": "weight", "neurons_default_lengths": None}


rule prepare_power_grid:
    """Turn the power grid's files into tables of its edges and its nodes."""
    input:
        edges=download("UCTE_edges.txt"),
        nodes=download("UCTE_nodes.txt"),
    output:
        edges=data("grid_edges.csv"),
        nodes=data("grid_nodes.csv"),
    shell:
        call("figure_4.prepare")


rule locate_power_grid:
    """Find the country of each node of the power grid, and the borders for its maps."""
    input:
        nodes=data("grid_nodes.csv"),
    output:
        places=data("grid_places.csv"),
        borders=data("grid_borders.csv"),
    params:
        settings(only(FIGURE_4, "eastern_countries")),
    shell:
        call("figure_4.countries")


rule prepare_neurons:
    """Build the graph of the neurons, and their classes, from their gene expression."""
    input:
        table=download("Table_3.xlsx"),
    output:
        **NEURONS,
        genes=data("neuron_genes.csv"),
        counts=panel("figure_4_counts"),
    params:
        settings(FIGURE_4["prepare_neurons"]),
    shell:
        call("figure_4.prepare")


rule scan_four_blocks:
    """Scan geometric modularity over time on each graph of the four-block model."""
    input:
        graphs=data("four_blocks.npz"),
    output:
        scans=FOUR_BLOCK_SCANS,
        curvature=raw("scan_four_blocks/curvature.npz"),
    params:
        settings(FIGURE_4["scan_four_blocks"]),
    shell:
        call("figure_4.geometric_scans")


rule scan_power_grid:
    """Scan geometric modularity over time on the power grid."""
    input:
        edges=download("UCTE_edges.txt"),
    output:
        scan=raw("scan_power_grid.npz"),
        curvature=raw("scan_power_grid_curvature.npz"),
    params:
        settings(FIGURE_4["scan_power_grid"]),
    shell:
        call("figure_4.geometric_scans")


rule scan_power_grid_again:
    """Repeat the scan of the power grid with other seeds of the optimiser."""
    input:
        curvature=raw("scan_power_grid_curvature.npz"),
    output:
        scans=REPEATED_GRID_SCANS,
    params:
        settings(FIGURE_4["scan_power_grid"]),
    shell:
        call("figure_4.geometric_scans")


rule scan_neurons:
    """Scan geometric modularity over time on the neurons, with one choice of lengths."""
    input:
        **NEURONS,
    output:
        scan=raw("scan_neurons/{scan}.npz"),
    params:
        settings(FIGURE_4["scan_neurons"], length=lambda wildcards: NEURON_LENGTHS[wildcards.scan]),
    shell:
        call("figure_4.geometric_scans")


rule scan_neurons_as_tabled:
    """Scan the neurons with the window and κ0 of Supplementary Table 3, in each unit of time."""
    input:
        **NEURONS,
    output:
        **TABLED_SCANS,
    params:
        settings(FIGURE_4["scan_neurons_as_tabled"]),
    shell:
        call("figure_4.geometric_scans")


rule scan_neurons_markov:
    """Scan Markov stability on the neurons, at the times of the geometric scan."""
    input:
        **NEURONS,
    output:
        scan=NEURON_SCANS["markov"],
    resources:
        runtime=40,
    params:
        settings(only(FIGURE_4["scan_neurons"], "log10_times", "runs")),
    shell:
        call("figure_4.markov_scan")


rule figure_4abc:
    """Write the tables of the four-block model."""
    input:
        graphs=data("four_blocks.npz"),
        four_blocks=FOUR_BLOCK_SCANS,
        curvature=raw("scan_four_blocks/curvature.npz"),
    output:
        **panels("figure_4", *"abc", "a_between", "a_replicates", "b_edges", "c_edges", "_nodes"),
    params:
        settings(STABLE, paper_scales=FIGURE_4["paper_scales"]["four_blocks"]),
    shell:
        call("figure_4.tables")


rule figure_4def:
    """Write the tables of the power grid."""
    input:
        power_grid=raw("scan_power_grid.npz"),
        places=data("grid_places.csv"),
    output:
        **panels("figure_4", *"def", "d_between", "e_regions", "f_sides"),
    params:
        settings(
            STABLE,
            paper_scales=FIGURE_4["paper_scales"]["power_grid"],
            regions=FIGURE_4["regions"],
        ),
    shell:
        call("figure_4.tables")


rule figure_4d_repeats:
    """Write the grid's VI over the seeds of the optimiser, and its minima."""
    input:
        first=table("figure_4d"),
        again=REPEATED_GRID_SCANS,
    output:
        repeats=panel("figure_4d_repeats"),
    params:
        settings(only(FIGURE_4, "min_depth")),
    shell:
        call("figure_4.tables")


rule figure_4g:
    """Write the geometric scan of the neurons."""
    input:
        scan=NEURON_SCANS["geometric"],
    output:
        **panels("figure_4", "g", "g_between"),
    params:
        settings(STABLE),
    shell:
        call("figure_4.tables")


rule figure_4g_table_s3:
    """Write how near the window of Supplementary Table 3 comes to the classes."""
    input:
        **TABLED_SCANS,
        classes=data("neuron_classes.csv"),
    output:
        window=panel("figure_4g_table_s3"),
    params:
        settings(STABLE),
    shell:
        call("figure_4.tables")


rule figure_4h:
    """Write the scan of the neurons by Markov stability."""
    input:
        scan=NEURON_SCANS["markov"],
    output:
        **panels("figure_4", "h", "h_between"),
    params:
        settings(STABLE),
    shell:
        call("figure_4.tables")


rule figure_4i:
    """Write how far each scan of the neurons is from their classes."""
    input:
        **NEURON_SCANS,
        classes=data("neuron_classes.csv"),
        genes=data("neuron_genes.csv"),
    output:
        i=panel("figure_4i"),
        groupings=panel("figure_4i_groupings"),
    params:
        settings(STABLE),
    shell:
        call("figure_4.tables")


rule figure_4j_plateau:
    """Write the partition of the neurons that Fig. 4j draws, and which classes merge."""
    input:
        scan=NEURON_SCANS["geometric"],
        classes=data("neuron_classes.csv"),
    output:
        j=panel("figure_4j_plateau"),
        merges=panel("figure_4j_merges"),
    params:
        settings(STABLE, paper_merges=FIGURE_4["claims"]["paper_merges"]),
    shell:
        call("figure_4.tables")


rule plot_figure_4:
    """Draw Fig. 4 from its tables."""
    input:
        **panel_tables("figure_4", *"abcdefghi", *(f"{letter}_between" for letter in "adgh")),
        **panel_tables("figure_4", "_nodes", "b_edges", "c_edges", "d_repeats", "i_groupings"),
        j=table("figure_4j_plateau"),
        grid_nodes=data("grid_nodes.csv"),
        grid_edges=data("grid_edges.csv"),
        borders=data("grid_borders.csv"),
    output:
        **figure("figure_4"),
    shell:
        call("figure_4.plot")


rule judge_figure_4:
    """Judge the paper's claims about Fig. 4 from the tables."""
    input:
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
    params:
        settings(
            FIGURE_4["claims"],
            **FIGURE_4["stable_scales"],
            **only(FIGURE_4, "min_depth", "paper_scales"),
            gamma=FIGURE_4["prepare_neurons"]["gamma"],
            runs={
                name: FIGURE_4[f"scan_{name}"]["runs"]
                for name in ("four_blocks", "power_grid", "neurons")
            },
        ),
    shell:
        call("figure_4.claims")
