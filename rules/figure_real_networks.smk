# Beyond the paper: our own methods beside their peers, on real networks with known groups.

from scripts.figure_real_networks.catalogue import CATALOGUE, read_catalogue

REAL = config["figure_real_networks"]
NETWORKS = read_catalogue()
REAL_NETWORK = {part: data(f"networks/{{network}}.{part}.csv") for part in ("edges", "labels")}
REAL_NETWORKS = {
    part: expand(path, network=REAL["networks"]) for part, path in REAL_NETWORK.items()
}
REAL_LIMIT = only(REAL, "limit_seconds")

for name in set(REAL["networks"]) - set(NETWORKS):
    stop(f"figure_real_networks.networks: {CATALOGUE} has no network '{name}'")


rule real_network:
    """Turn one network's published files into tables of its edges and its known groups."""
    input:
        files=lambda wildcards: list(map(download, NETWORKS[wildcards.network]["files"].split())),
    output:
        **REAL_NETWORK,
    params:
        settings(reader=lambda wildcards: NETWORKS[wildcards.network]["reader"]),
    shell:
        call("figure_real_networks.networks")


rule real_automatic_scan:
    """Find each network's communities by the automatic scan, and by its control."""
    input:
        **REAL_NETWORKS,
    output:
        partitions=raw("real_automatic_scan.npz"),
    params:
        settings(REAL_LIMIT, repeats=REAL["repeats"]),
    shell:
        call("figure_real_networks.communities")


rule real_paper_scan:
    """Find them by the paper's procedure, on all but the largest networks."""
    input:
        **REAL_NETWORKS,
    output:
        partitions=raw("real_paper_scan.npz"),
    params:
        settings(
            REAL_LIMIT,
            parameters=with_range(REAL["real_paper_scan"], "log10_times"),
            most_edges=REAL["paper_scan_edges"],
        ),
    shell:
        call("figure_real_networks.communities")


rule real_markov_scan:
    """Find them by linearised Markov stability."""
    input:
        **REAL_NETWORKS,
    output:
        partitions=raw("real_markov_scan.npz"),
    params:
        settings(REAL_LIMIT, parameters=with_range(REAL["real_markov_scan"], "log10_times")),
    shell:
        call("figure_real_networks.communities")


rule real_baselines:
    """Find them by one baseline."""
    input:
        **REAL_NETWORKS,
    output:
        partitions=raw("real_baselines/{method}.npz"),
    params:
        settings(
            REAL_LIMIT,
            parameters=lambda wildcards: REAL["baselines"][wildcards.method],
            repeats=REAL["repeats"],
        ),
    shell:
        call("figure_real_networks.communities")


rule real_edge_scores:
    """Score every edge of each network by the separation, and by each of its peers."""
    input:
        **REAL_NETWORKS,
    output:
        scores=raw("real_edge_scores.npz"),
    resources:
        mem_mb=1500,
    params:
        settings(REAL["real_edge_scores"]),
    shell:
        call("figure_real_networks.edge_scores")


rule figure_real_networks_communities:
    """Write how close each method comes to each network's known groups."""
    input:
        **REAL_NETWORKS,
        partitions=[
            *(raw(f"real_{scan}_scan.npz") for scan in ("automatic", "paper", "markov")),
            *(raw(f"real_baselines/{name}.npz") for name in REAL["baselines"]),
        ],
    output:
        rows=panel("figure_real_networks_communities"),
        leads=panel("figure_real_networks_communities_leads"),
    shell:
        call("figure_real_networks.tables")


rule figure_real_networks_edges:
    """Write how well each score tells the edges between each network's known groups."""
    input:
        **REAL_NETWORKS,
        scores=raw("real_edge_scores.npz"),
    output:
        rows=panel("figure_real_networks_edges"),
        leads=panel("figure_real_networks_edges_leads"),
    params:
        settings(only(REAL, "first")),
    shell:
        call("figure_real_networks.tables")


rule plot_figure_real_networks:
    """Draw the figure of the real networks from its tables."""
    input:
        **panel_tables(
            "figure_real_networks", "_communities", "_communities_leads", "_edges", "_edges_leads"
        ),
    output:
        **figure("figure_real_networks"),
    params:
        settings(only(REAL, "first")),
    shell:
        call("figure_real_networks.plot")


rule judge_figure_real_networks:
    """Judge our own claims about real networks from the tables."""
    input:
        tables=tables("figure_real_networks_communities", "figure_real_networks_edges"),
    output:
        claims=claims_table("figure_real_networks"),
    params:
        settings(REAL["claims"]),
    shell:
        call("figure_real_networks.claims")
