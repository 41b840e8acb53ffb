# Beyond the paper: our own methods beside their peers, on real networks with known groups.

from scripts.figure_real_networks.catalogue import CATALOGUE, read_catalogue

REAL = config["figure_real_networks"]
NETWORKS = read_catalogue()
REAL_NETWORK = {part: data(f"networks/{{network}}.{part}.csv") for part in ("edges", "labels")}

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
