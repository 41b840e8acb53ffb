"""Which columns are the ends and the weight: read if that is plain, and asked if it is not."""

import random

import networkx as nx
import numpy as np
import pytest

import dynorc
from dynorc.contexts import holding
from dynorc.messages import AS_FLAGS

pytestmark = pytest.mark.filterwarnings("ignore::dynorc.DynorcWarning")

EDGES = [(u + 1, v + 1) for u, v in nx.karate_club_graph().edges]
PAIRS = {frozenset(map(str, edge)) for edge in EDGES}


@pytest.fixture
def read(tmp_path):
    def read(rows, header=None, separator=" ", **options):
        rows = [header.split(), *rows] if header else rows
        text = "".join(separator.join(map(str, row)) + "\n" for row in rows)
        (tmp_path / "edges").write_text(text, encoding="utf-8")
        return dynorc.read_graph(tmp_path / "edges", **options)

    return read


def pairs(graph):
    return set(map(frozenset, graph.edges))


def with_column(value):
    return [(*edge, value(at)) for at, edge in enumerate(EDGES)]


CONTACTS = random.Random(0).sample(3 * EDGES, 3 * len(EDGES))
IN_DOUBT = {
    "layer u v w": ([(1 + k % 3, u, v, 2.5) for k, (u, v) in enumerate(EDGES)], (2, 3)),
    "one layer": ([(1, u, v, 1) for u, v in EDGES], (2, 3)),
    "time i j": ([(20 * (k // 2), u, v) for k, (u, v) in enumerate(CONTACTS)], (2, 3)),
    "times like nodes": ([(k // 7, u, v) for k, (u, v) in enumerate(CONTACTS)], (2, 3)),
    "time layer i j": ([(1000 + k, 99, u, v) for k, (u, v) in enumerate(EDGES)], (3, 4)),
    "u layer v layer": ([(u, 1 + u % 2, v, 1 + u % 2, 1) for u, v in EDGES], (1, 3)),
    "u kind v": ([(u, "ab"[v % 2], v) for u, v in EDGES], (1, 3)),
}


@pytest.mark.parametrize("name", IN_DOUBT)
def test_ends_in_doubt_are_refused_whatever_else_is_given(read, name):
    rows, (source, target) = IN_DOUBT[name]
    for options in ({}, {"weight": None}, {"merge": "sum"}):
        with pytest.raises(dynorc.DynorcError, match=f"source={source} and target={target}$"):
            read(rows, **options)
    assert pairs(read(rows, source=source, target=target, weight=None)) == PAIRS


def test_whole_weights_are_not_taken_for_ends(read):
    for seed in range(20):
        draw = random.Random(seed)
        rows = [(u, v, draw.randint(1, 2 + 2 * seed)) for u, v in EDGES]
        assert pairs(read(rows)) == PAIRS, seed


@pytest.mark.parametrize(
    "ends",
    [
        "FromBus ToBus",
        "fbus tbus",
        "init_node term_node",
        "FNODE TNODE",
        "buyer_id seller_id",
        "presynaptic postsynaptic",
        "from_account to_account",
    ],
)
def test_titles_that_differ_in_a_pair_of_words_are_the_ends(read, ends):
    rows = [(900 + at, u, v, 5 * at, 5 * at + 5) for at, (u, v) in enumerate(EDGES)]
    graph = read(rows, f"line {ends} start_time end_time", weight=None)
    assert pairs(graph) == PAIRS
    assert ("two-mode" in graph.graph["summary"]) == ends.startswith("buyer")


def test_of_several_pairs_the_ends_have_the_most_names_and_the_start_comes_first(read):
    rows = [("ab"[v % 2], "ab"[u % 2], v, u) for u, v in EDGES]
    graph = read(rows, "type_post type_pre body_post body_pre", directed=True)
    assert set(graph.edges) == {(str(u), str(v)) for u, v in EDGES}
    assert pairs(read([row[::-1] for row in rows], "cell partner type_pre type_post")) == PAIRS


PERIODS = {
    "dates": lambda at: (
        f"2020-{1 + at // 28}-{1 + at % 28}",
        f"2020-{1 + at // 27}-{2 + at % 27}",
    ),
    "hours": lambda at: (f"{9 + at // 60}:{at % 60:02}", f"{9 + at // 55}:{5 + at % 55:02}"),
    "years": lambda at: (1900 + at, 1903 + at),
}


@pytest.mark.parametrize("name", PERIODS)
@pytest.mark.parametrize("ends", ["person friend", "from_stop to_stop"])
def test_the_start_and_end_of_a_period_are_not_the_ends(read, ends, name):
    rows = [(*edge, *PERIODS[name](at)) for at, edge in enumerate(EDGES)]
    assert pairs(read(rows, f"{ends} start end", weight=None)) == PAIRS


def test_paired_titles_after_another_network_are_in_doubt(read):
    rows = [(*edge, at, 7 * at % 78) for at, edge in enumerate(EDGES)]
    with pytest.raises(dynorc.DynorcError, match="columns 1 and 2, or 3 and 4"):
        read(rows, "person friend pre post", weight=None)


def test_ends_that_pandas_saved_as_decimals(read):
    graph = read([(f"L{at}", u / 1, v / 1, 2) for at, (u, v) in enumerate(EDGES)], "id fbus tbus w")
    assert (len(graph), graph.size("weight")) == (34, 2 * 78)


def test_ends_after_columns_that_identify_the_rows_are_found_or_proposed(read):
    rows = [(5000 + 7 * at, "ab"[at % 2], *edge) for at, edge in enumerate(EDGES)]
    assert pairs(read(rows, "trip kind Var1 Var2", weight=None)) == PAIRS
    for header in ("trip kind who whom", None):
        with pytest.raises(dynorc.DynorcError, match="source=3 and target=4$"):
            read(rows, header, weight=None)


def test_a_header_that_numpy_marked_as_a_comment_names_the_columns(tmp_path):
    rows = [(20 * at, u, v, 3) for at, (u, v) in enumerate(EDGES)]
    np.savetxt(tmp_path / "edges", rows, "%d", ",", header="frame,ant,partner,touches")
    graph = dynorc.read_graph(tmp_path / "edges", source=2, target=3, weight="touches")
    assert pairs(graph) == PAIRS and graph.size("weight") == 3 * 78


def test_a_faulty_first_edge_is_no_header(read):
    rows = with_column(lambda at: 2.5)
    with pytest.raises(dynorc.DynorcError, match="line 1 lacks a name"):
        read([("", 40, 1.5), *rows], separator=",")
    assert pairs(read([("p40", 41, 1.5), *rows], "who whom calls", ",")) > PAIRS


def test_a_row_of_units_is_no_node(read):
    with pytest.raises(dynorc.DynorcError, match="line 2 seems to give units"):
        read([("-", "-", "MW"), *with_column(lambda at: 2.5)], "fbus tbus flow", ",")
    assert "x" in read([("x", "x", 1), *with_column(lambda at: 2.5)], "fbus tbus flow", ",")


@pytest.mark.parametrize("size", [30, 30_000])
@pytest.mark.parametrize("second", ["", "sum"])
def test_a_last_row_of_sums_is_no_edge(read, size, second):
    rows = [(at, at + 1, 2.5) for at in range(size)]
    total = ("Total", second and size * (size + 1) // 2, 2.5 * size)
    graph = read([*rows, total], "from to weight", ",")
    assert graph.size("weight") == 2.5 * size and "skipped the sums" in graph.graph["summary"]
    assert "Total" in read([*rows, ("Total", 1, 4)], "from to weight", ",")


def test_no_weights_are_wanted_where_the_header_names_only_the_ends(read):
    rows = [(*edge, 4)[: 2 + bool(at % 9)] for at, edge in enumerate(EDGES)]
    assert pairs(read(rows, "source target", ",", weight=None)) == PAIRS


def test_ends_by_name_settle_the_header_too(read):
    rows = [("x", f"n{u}", f"n{v}") for u, v in EDGES]
    for header in ("screen Bait Prey", "#screen Bait Prey"):
        graph = read(rows, header, "\t", source="prey", target=2, directed=True)
        assert set(graph.edges) == {(v, u) for _, u, v in rows}


def test_a_column_before_the_chosen_ends_is_not_taken_for_weights(read):
    with pytest.raises(dynorc.DynorcError, match="'column 1'.*weight=None"):
        read(IN_DOUBT["time i j"][0], source=2, target=3)


@pytest.mark.parametrize("first", [lambda k: 20 * (k // 3), lambda k: k + 0.5, lambda k: 1 + k % 3])
def test_times_and_layers_before_named_nodes_are_not_taken_for_weights(read, first):
    with pytest.raises(dynorc.DynorcError, match="'column 1'.*weight=None"):
        read([(first(k), f"n{u}", f"n{v}") for k, (u, v) in enumerate(EDGES)])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"source": 1}, "both source= and target="),
        ({"source": 1, "target": 1}, "same column"),
        ({"source": 0, "target": 1}, "no column '0' for source="),
        ({"source": 1, "target": "prey"}, "no column 'prey'.*'from', 'to'"),
        ({"source": 1, "target": 2, "format": "pajek"}, "do not apply"),
    ],
)
def test_wrong_ends(read, options, cause):
    with pytest.raises(dynorc.DynorcError, match=cause):
        read(EDGES, "from to", **options)


@pytest.mark.parametrize(
    ("title", "value"),
    [
        (None, lambda at: 1_600_000_000 + 977 * at),
        (None, lambda at: 1.6e12 + at / 2),
        (None, lambda at: at),
        (None, lambda at: 1990 + at % 30),
        ("seen", lambda at: 20210701 + at % 30),
        ("layer", lambda at: at % 3),
        ("serial", lambda at: 500 + at),
    ],
)
def test_times_and_labels_are_weights_only_on_request(read, title, value):
    header = title and f"from to {title}"
    with pytest.raises(dynorc.DynorcError, match="times or labels.*weight=None"):
        read(with_column(value), header)
    assert read(with_column(value), header, weight=3).edges["1", "3"]["weight"] == value(1)


@pytest.mark.parametrize(
    ("title", "value", "used"),
    [
        ("important", lambda at: at % 2, False),
        ("PubMed_ID", lambda at: 17 * at, False),
        ("kappa", lambda at: 0.5, False),
        ("value", lambda at: at % 2, True),
        ("count", lambda at: 1990 + at, True),
        ("jaccard_index", lambda at: 1 / (2 + at), True),
    ],
)
def test_flags_and_identifiers_are_no_weights(read, title, value, used):
    graph = read(with_column(value), f"from to {title}")
    assert nx.is_weighted(graph) == used and title in graph.graph["summary"]


def test_python_names_arguments_and_the_command_names_flags(read):
    rows = [("a", "b", 1), ("b", "a", 2)]
    with pytest.raises(dynorc.DynorcError, match="merge='sum'") as caught:
        read(rows)
    assert "--" not in str(caught.value).rpartition("edges: ")[2]
    with (
        holding(AS_FLAGS, True),
        pytest.raises(dynorc.DynorcError, match="--merge sum.*--directed"),
    ):
        read(rows)
