"""The graphs of the benchmark of large graphs, each as a file of edges and a file of labels."""

import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import sparse

from benchmarks.harness import data_file
from scripts.data.generators import PlantedGraph
from scripts.data.lfr import lfr_graph

NETWORKS = Path(os.environ.get("DYNORC_NETWORKS", "../shared/networks"))
GENERATED = Path("results/lfr")


class Files(NamedTuple):
    edges: Path  # source, target and maybe weight
    labels: Path  # node, label


def network_files(name: str) -> Files:
    files = Files(NETWORKS / f"{name}.edges.csv.gz", NETWORKS / f"{name}.labels.csv.gz")
    if missing := [path for path in files if not path.is_file()]:
        raise SystemExit(f"Error: {missing[0]} is missing. DYNORC_NETWORKS names its folder.")
    return files


def recorded_files(name: str) -> Files:
    """The same, with their hashes put into the running part's record."""
    return Files(*map(data_file, network_files(name)))


def large_lfr(nodes: int) -> PlantedGraph:
    """The kind of graph that every benchmark of size uses."""
    return lfr_graph(
        nodes,
        mixing=0.4,
        seed=0,
        mean_degree=15,
        max_degree=50,
        degree_exponent=2,
        community_sizes=(20, 100),
        size_exponent=1,
    )


def lfr_files(nodes: int) -> Files:
    """Made once, in another process, as a process passes its peak memory on to those it starts."""
    if not _lfr_paths(nodes).labels.is_file():
        subprocess.run([sys.executable, "-m", __name__, str(nodes)], check=True)
    return _lfr_paths(nodes)


def read(files: Files) -> tuple[sparse.csr_array, np.ndarray]:
    """The adjacency matrix and the known groups, both in the order of the labels' file."""
    import pandas as pd

    edges, labels = pd.read_csv(files.edges), pd.read_csv(files.labels)
    position = pd.Index(labels["node"]).get_indexer
    ends = tuple(position(edges[end]).astype(np.int32) for end in ("source", "target"))
    weights = edges["weight"].to_numpy(float) if "weight" in edges else np.ones(len(edges))
    half = sparse.csr_array((weights, ends), shape=(len(labels), len(labels)))
    return sparse.csr_array(half + half.T), pd.factorize(labels["label"])[0]


def _lfr_paths(nodes: int) -> Files:
    return Files(GENERATED / f"lfr_{nodes}.edges.csv", GENERATED / f"lfr_{nodes}.labels.csv")


def _write_lfr(nodes: int) -> None:
    """Nodes and edges are shuffled, so that neither their numbers nor their order can help."""
    import pandas as pd

    graph = large_lfr(nodes)
    rng, files = np.random.default_rng(0), _lfr_paths(nodes)
    name = rng.permutation(nodes)
    edges = name[graph.edges][rng.permutation(len(graph.edges))]
    labels = pd.DataFrame({"node": name, "label": graph.blocks}).sort_values("node")
    GENERATED.mkdir(parents=True, exist_ok=True)
    pd.DataFrame(edges, columns=["source", "target"]).to_csv(files.edges, index=False)
    labels.to_csv(partial := files.labels.with_suffix(".partial"), index=False)
    partial.replace(files.labels)


if __name__ == "__main__":
    _write_lfr(int(sys.argv[1]))
