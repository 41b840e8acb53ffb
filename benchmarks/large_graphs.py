"""The benchmarks' real and large graphs, each as a file of edges and a file of labels."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
from scipy import sparse

from benchmarks.harness import data_file
from scripts.common.downloads.sources import read_sources
from scripts.common.graphs.generators import PlantedGraph
from scripts.common.graphs.lfr import lfr_graph
from scripts.figure_real_networks.catalogue import read_catalogue

GENERATED = Path("results/graphs")


class Files(NamedTuple):
    edges: Path  # source, target and maybe weight
    labels: Path  # node, label


def real_files(name: str) -> Files:
    """A network of figure_real_networks, fetched and prepared once, as the workflow does it.

    The files' hashes go into the running part's record.
    """
    from scripts.common.downloads.download import obtain
    from scripts.figure_real_networks.networks import write_network

    files = _paths(name)
    if not files.labels.is_file():
        network, sources = read_catalogue()[name], read_sources()
        with TemporaryDirectory() as folder, _writing(files) as partial:
            published = [Path(folder, file) for file in network["files"].split()]
            for path in published:
                source = sources[path.name]
                path.write_bytes(obtain(path.name, source["url"], source["sha256"]))
            write_network(network["reader"], published, *partial)
    return Files(*map(data_file, files))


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
    files = _paths(f"lfr_{nodes}")
    if not files.labels.is_file():
        subprocess.run([sys.executable, "-m", __name__, str(nodes)], check=True)
    return files


def read(files: Files) -> tuple[sparse.csr_array, np.ndarray]:
    """The adjacency matrix and the known groups. pandas is loaded only now, to spare memory."""
    from scripts.figure_real_networks.networks import read_network

    return read_network(*files)


def _paths(name: str) -> Files:
    return Files(GENERATED / f"{name}.edges.csv", GENERATED / f"{name}.labels.csv")


@contextmanager
def _writing(files: Files) -> Iterator[Files]:
    """Where to write them, so that the labels' file exists only once both are whole."""
    GENERATED.mkdir(parents=True, exist_ok=True)
    partial = files.labels.with_suffix(".partial")
    yield Files(files.edges, partial)
    partial.replace(files.labels)


def _write_lfr(nodes: int) -> None:
    """Nodes and edges are shuffled, so that neither their numbers nor their order can help."""
    import pandas as pd

    graph, rng = large_lfr(nodes), np.random.default_rng(0)
    name = rng.permutation(nodes)
    edges = name[graph.edges][rng.permutation(len(graph.edges))]
    labels = pd.DataFrame({"node": name, "label": graph.blocks}).sort_values("node")
    with _writing(_paths(f"lfr_{nodes}")) as files:
        pd.DataFrame(edges, columns=["source", "target"]).to_csv(files.edges, index=False)
        labels.to_csv(files.labels, index=False)


if __name__ == "__main__":
    _write_lfr(int(sys.argv[1]))
