"""Random graphs, written by networkx, pandas and SciPy in each format, come back the same."""

import gzip

import networkx as nx
import numpy as np
import pytest
import scipy.io

import dynorc

pytestmark = pytest.mark.filterwarnings("ignore::dynorc.DynorcWarning")

ODD_NAMES = [
    "007",
    "7",
    "7.0",
    "NA",
    "null",
    "1e3",
    "C#",
    "Zoë",
    "東京",
    "=1+1",
    "$x_",
    "a&b",
    "<p>",
]
SPACED_NAMES = ["New York", "Portland, OR", "x;y", "St. John's", "a|b"]


def edge_table(**options):
    def write(graph, path, rng):
        frame = nx.to_pandas_edgelist(graph)
        if options.get("header", True):
            frame = frame[rng.permutation(frame.columns)]
        frame.to_csv(path, **options)

    return write


def by_networkx(writer):
    return lambda graph, path, rng: writer(graph, path)


def matrix_market(graph, path, rng):
    with path.open("wb") as stream:
        scipy.io.mmwrite(stream, nx.to_scipy_sparse_array(graph, dtype=float))


# Each format: its writer, the names that it can hold, and whether it keeps isolated nodes.
FORMATS = {
    "csv": (edge_table(index=False), "any", False),
    "csv with index": (edge_table(), "any", False),
    "csv without header": (edge_table(index=False, header=False), "any", False),
    "european csv": (edge_table(sep=";", decimal=",", encoding="utf-8-sig"), "any", False),
    "tsv": (edge_table(sep="\t", index=False, encoding="utf-16"), "any", False),
    "spaces": (edge_table(sep=" ", index_label=False), "any", False),
    "edgelist": (by_networkx(nx.write_edgelist), "unspaced", False),
    "weighted edgelist": (by_networkx(nx.write_weighted_edgelist), "unspaced", False),
    "xlsx": (by_networkx(lambda g, p: nx.to_pandas_edgelist(g).to_excel(p)), "any", False),
    "xlsx matrix": (by_networkx(lambda g, p: nx.to_pandas_adjacency(g).to_excel(p)), "any", True),
    "matrix": (by_networkx(lambda g, p: nx.to_pandas_adjacency(g).to_csv(p)), "any", True),
    "bare matrix": (by_networkx(lambda g, p: np.savetxt(p, nx.to_numpy_array(g))), 0, True),
    "gml": (by_networkx(nx.write_gml), "any", True),
    "graphml": (by_networkx(nx.write_graphml), "any", True),
    "gexf": (by_networkx(nx.write_gexf), "any", True),
    "pajek": (by_networkx(nx.write_pajek), "any", True),
    "mtx": (matrix_market, 1, True),
}


def random_graph(rng, naming, isolated):
    size = int(rng.integers(4, 18))
    graph = nx.random_labeled_tree(size, seed=rng)
    graph.add_edges_from(nx.gnp_random_graph(size, rng.uniform(0, 0.6), seed=rng).edges)
    if isolated:
        graph.add_node(size)
    if rng.random() < 0.7:
        whole = rng.random() < 0.3
        for _, _, values in graph.edges(data=True):
            values["weight"] = float(rng.integers(1, 9) if whole else 10 ** rng.uniform(-7, 4))
    if naming in (0, 1):
        names = range(naming, naming + len(graph))
    else:
        pool = [*range(20, 40)] if rng.random() < 0.4 else [*ODD_NAMES, *"abcde"]
        names = rng.permutation(pool + (SPACED_NAMES if naming == "any" and "a" in pool else []))
    return nx.relabel_nodes(graph, dict(zip(graph, map(str, names), strict=False)))


def weights(graph):
    return {frozenset(edge[:2]): edge[2] for edge in graph.edges(data="weight", default=1)}


@pytest.mark.parametrize("name", FORMATS)
def test_round_trip(name, tmp_path):
    write, naming, isolated = FORMATS[name]
    for seed in range(6 if "xlsx" in name else 30):
        rng = np.random.default_rng(seed)
        graph = random_graph(rng, naming, isolated)
        path = tmp_path / ("graph.xlsx" if "xlsx" in name else "graph")
        write(graph, path, rng)
        if seed % 2:
            path.write_bytes(gzip.compress(path.read_bytes()))
        found = dynorc.read_graph(path)
        assert set(found) == set(graph), seed
        assert weights(found) == pytest.approx(weights(graph), rel=1e-14, abs=0), seed
