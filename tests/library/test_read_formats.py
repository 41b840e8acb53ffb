"""SIF, saved arrays and dynorc's own GraphML are read, and other formats are refused by name."""

import gzip
import io
import pickle

import networkx as nx
import numpy as np
import pytest
import scipy.io
from scipy import sparse

import dynorc
from dynorc.io.options import Options
from dynorc.io.reader import read

pytestmark = pytest.mark.filterwarnings("ignore::dynorc.DynorcWarning")

MATRIX = np.array([[0, 2, 0], [2, 0, 0.5], [0, 0.5, 0]])


@pytest.fixture
def file(tmp_path):
    def file(content, name="network"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return file


def saved(write, *arguments, **named):
    stream = io.BytesIO()
    write(stream, *arguments, **named)
    return stream.getvalue()


def edges(graph):
    return {"-".join(sorted(edge[:2])): edge[2] for edge in graph.edges(data="weight")}


def adjacency_list(graph):
    return "".join(f"{node} {' '.join(map(str, graph[node]))}\n" for node in graph)


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("x.sif", "1 binds 2 3\n2 blocks 3", ["1-2", "1-3", "2-3"]),
        ("x.SIF", "a b\tbinds to\tc\td e\nlone one", ["a b-c", "a b-d e"]),
        ("x.sif", "source\tinteraction\ttarget\na\tbinds\tb\nb\tbinds\tc", ["a-b", "b-c"]),
        ("x.sif", "a b\nb c", ["a-b", "b-c"]),
        ("x.txt", "1 pp 2 3\n2 pd 3", ["1-2", "1-3", "2-3"]),
    ],
)
def test_sif(file, name, text, expected):
    assert edges(dynorc.read_graph(file(text, name))) == dict.fromkeys(expected)


ARRAYS = {
    "npy": saved(np.save, MATRIX),
    "npy, gzipped": gzip.compress(saved(np.save, MATRIX.astype(">f4"))),
    "npz": saved(np.savez, labels=np.arange(3), A=MATRIX),
    "sparse npz": saved(sparse.save_npz, sparse.coo_array(MATRIX)),
    "mat": saved(scipy.io.savemat, {"A": sparse.csc_matrix(MATRIX), "n": 3}),
    "mat, structure": saved(scipy.io.savemat, {"Problem": {"A": MATRIX, "title": "path"}}),
}


@pytest.mark.parametrize("name", ARRAYS)
def test_saved_array(file, name):
    assert edges(dynorc.read_graph(file(ARRAYS[name]))) == {"0-1": 2, "1-2": 0.5}
    with pytest.raises(dynorc.DynorcError, match="damaged"):
        dynorc.read_graph(file(ARRAYS[name][:-20]))


def test_one_of_several_arrays_is_chosen_by_name(file):
    path = file(saved(np.savez, before=MATRIX, after=2 * MATRIX))
    with pytest.raises(dynorc.DynorcError, match="'before', 'after'.*sheet="):
        dynorc.read_graph(path)
    assert edges(dynorc.read_graph(path, sheet="after")) == {"0-1": 4, "1-2": 1}


STRAY = {"data": [1.0], "indices": [7], "indptr": [0, 1, 1], "shape": [2, 2], "format": b"csr"}
REFUSED = [
    (saved(np.save, np.array([{}], object)), "Python objects"),
    (saved(np.save, np.ones((5, 2))), "square"),
    (saved(np.save, -MATRIX), "0-1 is negative"),
    (saved(np.savez, **STRAY), "damaged"),
    (pickle.dumps([(1, 2)]), "pickle"),
    (b"\x89HDF\r\n\x1a\n\0\0\0\0\0\x08\x08\0\x04\0\x10", "HDF5"),
    (b"PAR1\x15\x04\x15\x10\x15\x14L\x15\x02\x15\x00\x12\x00\x00\x08", "Parquet"),
    (gzip.compress(b"X\n\0\0\0\3"), "R data"),
    ("# a\nb\nc\n# b\nc\n", "LGL"),
    ("p sp 3 2\na 1 2 7\na 2 3 1\n", "DIMACS"),
    ("DL\nN=2\nFORMAT = FULLMATRIX\nDATA:\n0 1\n1 0", "UCINET"),
    ('// made by hand\nstrict digraph "G"\n{\ngraph [a=b]\na -> b\n}', "Graphviz"),
    ("graph{a--b}", "Graphviz"),
    ("*Node data\nID\na\n*Tie data\nfrom to\na b", "VNA"),
    ("a,b,c\nb,c,d\nc,d,e\nd,e", "adjacency list"),
    ("3 2\n2\n1 3\n2\n", "METIS"),
    (adjacency_list(nx.petersen_graph()), "adjacency list"),
    (adjacency_list(nx.karate_club_graph()).replace(" ", ","), "adjacency list"),
    (saved(lambda stream: nx.write_adjlist(nx.karate_club_graph(), stream)), "adjacency list"),
    ("*Vertices 3\n*Matrix\n0 1 0\n1 0 1", "2 rows, where 3"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[case[1] for case in REFUSED])
def test_refusal_names_the_format(file, content, message):
    with pytest.raises(dynorc.DynorcError, match=message):
        dynorc.read_graph(file(content))


NO_TABLES = {
    "LEDA": "LEDA.GRAPH\nvoid\ndouble\n-2\n2\n|{}|\n|{}|\n1\n1 2 0 |{4}|\n",
    "TSPLIB": "NAME : x\nTYPE : TSP\nNODE_COORD_SECTION\n1 4 5\n2 6 1\nEOF\n",
    "graph6": ">>graph6<<C~\n",
    "Newick": "((A:0.1,B:0.2):0.3,C:0.1);\n",
    "igraph prints": "IGRAPH 4b458a1 U--- 3 2 --\n+ edges from 4b458a1:\n[1] 1--2 2--3\n",
    "LaTeX": "\\begin{tabular}{ll}\na & b \\\\\n\\end{tabular}\n",
    "SQL": "CREATE TABLE e (a int, b int);\nINSERT INTO e VALUES (1, 2);\n",
    "Cypher": "CREATE (a)-[:KNOWS]->(b)\nCREATE (b)-[:KNOWS]->(c)\n",
    "R, ": "structure(list(from = c(1, 2), to = c(2, 3)))\n",
    "Python": "{0: [1, 2], 1: [0], 2: [0]}",
    "MATLAB": "A = [\n0 1;\n1 0;\n];\n",
    "failed download": "404: Not Found",
}


@pytest.mark.parametrize("name", NO_TABLES)
def test_what_is_no_table_is_named_with_the_formats_that_are_read(file, name):
    with pytest.raises(dynorc.DynorcError, match=f"this is .*{name}.*formats that are read"):
        dynorc.read_graph(file(NO_TABLES[name]))


def test_phylips_matrix_below_its_count(file):
    ring = nx.to_numpy_array(nx.cycle_graph(7)).astype(str)
    rows = [f"taxon{at} {' '.join(row)}" for at, row in enumerate(ring)]
    graph = dynorc.read_graph(file("\n".join(["7", *rows])))
    assert len(graph) == graph.size() == 7 and graph.has_edge("taxon0", "taxon6")


def test_a_stored_distance_of_zero_is_refused(file):
    path = file("%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 0\n3 2 1")
    assert "1 stored zero" in dynorc.read_graph(path).graph["summary"]
    with pytest.raises(dynorc.DynorcError, match="2-1 has length 0"):
        read(path, Options()).network("distance")


def test_graphml_of_the_first_release_gives_its_lengths_and_no_curvature_as_weights(file):
    graph = nx.Graph(time=1.0, time_unit="raw")
    graph.add_edge("a", "b", length=3.0, kappa=0.5, kappa_scale_1=-0.5)
    network = read(file(saved(lambda stream: nx.write_graphml(graph, stream))), Options()).network()
    assert (network.similarity.tolist(), network.length.tolist()) == ([1], [3])
