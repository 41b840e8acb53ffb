"""A real network as two plain tables: source, target and maybe weight; and node, label."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from scripts.common.job import Job
from scripts.common.methods.contract import Labels
from scripts.common.tidy import read_table, write_table


def real_network(job: Job) -> None:
    write_network(job.params.reader, job.inputs.files, job.outputs.edges, job.outputs.labels)


def write_network(reader: str, files: Sequence[Path], edges: Path, labels: Path) -> None:
    """Keep the largest connected part of the nodes that have a group, and no loops."""
    import networkx as nx

    from scripts.figure_real_networks import readers

    graph, groups = getattr(readers, reader)(*files)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    graph.remove_nodes_from(graph.nodes - groups.keys())
    graph.remove_nodes_from(graph.nodes - max(nx.connected_components(graph), key=len))
    write_table(nx.to_pandas_edgelist(graph), edges)
    write_table(pd.DataFrame({"node": graph, "label": map(groups.get, graph)}), labels)


def read_network(edges: Path, labels: Path) -> tuple[csr_array, Labels]:
    """The adjacency matrix and the known groups, both in the order of the labels' file."""
    links, nodes = read_table(edges), read_table(labels)
    position = pd.Index(nodes["node"]).get_indexer
    ends = tuple(position(links[end]).astype(np.int32) for end in ("source", "target"))
    weights = links["weight"].to_numpy(float) if "weight" in links else np.ones(len(links))
    half = csr_array((weights, ends), shape=(len(nodes), len(nodes)))
    return csr_array(half + half.T), pd.factorize(nodes["label"])[0]


def input_networks(job: Job) -> Iterator[tuple[str, csr_array, Labels]]:
    """Each network of the job's inputs `edges` and `labels`, with its name."""
    for edges, labels in zip(job.inputs.edges, job.inputs.labels, strict=True):
        yield edges.name.partition(".")[0], *read_network(edges, labels)
