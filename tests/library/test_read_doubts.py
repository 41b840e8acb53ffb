"""Files that would pass for another network: each gives a notice, or a refusal for its cause."""

import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import dynorc
from dynorc.io import tables
from dynorc.io.options import Options
from dynorc.io.reader import read

pytestmark = pytest.mark.filterwarnings("ignore::dynorc.DynorcWarning")

KARATE = nx.karate_club_graph()
EDGES = [(u + 1, v + 1) for u, v in KARATE.edges]
NAMED = [(f"n{u}", f"n{v}") for u, v in EDGES]
RATINGS = [(user, film) for user in range(1, 9) for film in range(1, 6) if (user * film) % 3]
SQUARE = np.corrcoef(np.random.default_rng(0).normal(size=(8, 20)))


def text(*rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def extended(rows, *values):
    return [(*row, *(value(at) for value in values)) for at, row in enumerate(rows)]


def metis(flags, weight):
    rows = [[x for v in KARATE[u] for x in (v + 1, *weight)] for u in KARATE]
    return text((34, 78, *flags), *rows, separator=" ")


@pytest.fixture
def summary(tmp_path):
    def summary(content, **options):
        (tmp_path / "network").write_text(content, encoding="utf-8")
        return dynorc.read_graph(tmp_path / "network", **options).graph["summary"]

    return summary


@pytest.mark.parametrize(
    "mark", ["NA", "nan", "NULL", "None", "#N/A", "\\N", "?", "-", "#REF!", "Unknown", "-999"]
)
def test_a_mark_for_a_missing_value_brings_a_notice(summary, mark):
    assert "may mark missing" in summary(text(("from", "to"), *NAMED, ("n1", mark), ("n2", mark)))


@pytest.mark.parametrize(
    "name", ["2e3", "2E+3", "2.0e03", "+2000", "2000.", "2,000", "2 000", "２０００"]
)
def test_a_number_in_another_spelling_brings_a_notice(summary, name):
    assert "look alike" in summary(text(*EDGES, (2000, 1), (name, 2), separator="\t"))


def test_long_numbers_that_differ_in_their_last_digit_do_not(summary):
    assert "alike" not in summary(text(*EDGES, (f"{10**20}.0", 1), (10**20 + 1, 2)))


def test_user_1_and_film_1_are_two_nodes(summary):
    said = summary(text(("userId", "movieId", "weight"), *extended(RATINGS, lambda k: 1 + k)))
    assert said.startswith(f"10 nodes, {len(RATINGS)} edges") and "'userId 1', 'movieId 1'" in said


@pytest.mark.parametrize("name", ["both counts", "counts as in Matrix Market"])
def test_a_line_of_counts_is_no_edge_with_or_without_a_weight(summary, name):
    assert summary(NOTICES[name][0], weight=None).startswith("34 nodes, 78 edges")


def test_a_short_line_does_not_make_weights_of_an_end(summary):
    rows = [(20 * (at // 2), *edge) for at, edge in enumerate(EDGES)]
    with pytest.raises(dynorc.DynorcError, match="source=2 and target=3"):
        summary(text(*rows, (800, 5), separator=" "), weight=None)


CYTOSCAPE = {
    "SUID": lambda at, name: 200 + 2 * at,
    "EdgeBetweenness": lambda at, name: 2.5 + at % 7,
    "interaction": lambda at, name: "interacts with",
    "name": lambda at, name: name,
    "selected": lambda at, name: "false",
    "shared name": lambda at, name: name,
    "weight": lambda at, name: 0.5,
}


@pytest.mark.parametrize(
    "titles",
    [
        list(CYTOSCAPE),
        ["name"],
        ["shared name", "weight"],
        ["SUID", "interaction", "name"],
        ["EdgeBetweenness", "name", "selected"],
    ],
)
def test_the_advice_on_cytoscapes_table_leads_to_its_graph(summary, titles):
    names = [f"{u} (interacts with) {v}".replace("n3 ", "Cork (IE) city ") for u, v in NAMED]
    names = [x.removesuffix("n3") + "Cork (IE) city" * x.endswith(" n3") for x in names]
    rows = [[f'"{CYTOSCAPE[x](*edge)}"' for x in titles] for edge in enumerate(names)]
    content = text([f'"{title}"' for title in titles], *rows)
    with pytest.raises(dynorc.DynorcError, match="Cytoscape") as refusal:
        summary(content)
    advice = dict(re.findall(r"(source|target)=(\d+)", str(refusal.value)))
    weights = "weights from 'weight'" if "weight" in titles else "unweighted"
    assert summary(content, **advice).startswith(f"34 nodes, 78 edges, {weights}")


NOTICES = {
    "1e+05": (text((99999, "1e+05"), (100000, 7), *EDGES), r"'1e\+05' and '100000' look alike"),
    "rounded ids": (text(("1.23457E+17", 5), *EDGES), r"'1.23457E\+17'.*rounded"),
    "no-break space": (text(("New York", "a"), ("a", "New\u00a0York")), "look alike"),
    "a reference": (text(("from", "to", "ref"), *extended(NAMED, lambda k: k * k + 1)), "guessed"),
    "two modes": (text(("student", "course"), *RATINGS), "two-mode"),
    "two modes, weighted": (
        text(("u_id", "item", "weight"), *extended(RATINGS, lambda k: 1)),
        "two-mode",
    ),
    "two modes, no titles": (
        text(*((a, b) for a in range(6) for b in range(9) if a != b)),
        "two-mode",
    ),
    "two modes, square": (text(["", *"uvwxyz"], *([x, *[1] * 6] for x in "abcdef")), "two-mode"),
    "leading zeros": (text(("007", 5), *EDGES), "'007' and '7' look alike"),
    "references, no titles": (text(*extended(NAMED, lambda k: 7**6 + 11 * k)), "guessed"),
    "count of nodes": (text([34], *EDGES, separator=" "), "78 edges.*counts"),
    "count of edges": (text([78], *EDGES), "78 edges.*skipped"),
    "both counts": (text((34, 78), *extended(EDGES, lambda k: 0.5)), "78 edges.*counts"),
    "counts as in Matrix Market": (text((34, 34, 78), *EDGES), "78 edges.*counts"),
}


@pytest.mark.parametrize("name", NOTICES)
def test_notice(summary, name):
    with pytest.warns(dynorc.DynorcWarning, match=NOTICES[name][1]):
        summary(NOTICES[name][0])


REFUSED = {
    "two rows": (text(*zip(*NAMED, strict=True)), "transpose"),
    "two rows and weights": (text(*zip(*extended(EDGES, lambda k: 0.5), strict=True)), "transpose"),
    "two titled rows": (text(*zip(("source", "target"), *NAMED, strict=True)), "transpose"),
    "two modes": (text(("bee", "plant", "weight"), *extended(RATINGS, float)), "two-mode"),
    "two modes, square": (
        text(
            ["", *"uvwxyz"],
            *([x, *np.random.default_rng(at).integers(2, size=6)] for at, x in enumerate("abcdef")),
        ),
        "two-mode.*format='matrix'",
    ),
    "neighbours": (text(*((f"{u}:", *KARATE[u]) for u in KARATE), separator=" "), "adjacency"),
    "METIS": (metis([], []), "METIS"),
    "METIS, weighted": (metis(["001"], [7]), "METIS"),
    "Cytoscape, short": ("shared name,kind,w\na (pp) b,pp,1\nb (pp) c,pp,2\n", "source="),
    "signed matrix": (text(*SQUARE), "negative.*sparsify$"),
    "signed pairs": (
        text(*((i, j, SQUARE[i, j]) for i in range(8) for j in range(i))),
        "sparsify$",
    ),
    "gaps in a matrix": (text(*np.where(SQUARE > 0, SQUARE, np.nan)), "missing.*write 0"),
    "many columns": (
        text(["from", "to", *(f"s{k}" for k in range(30))], *extended(NAMED, *[float] * 30)),
        "'s29'",
    ),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refusal(summary, name):
    with pytest.raises(dynorc.DynorcError, match=REFUSED[name][1]):
        summary(REFUSED[name][0])


@pytest.mark.parametrize("title", ["X", "...1", "row", "Unnamed: 0", "index"])
def test_row_numbers_after_filtering_are_no_weights(summary, title):
    rows = [(3 * at + 2, *edge) for at, edge in enumerate(NAMED)]
    assert summary(text((title, "from", "to"), *rows)).startswith("34 nodes, 78 edges, unweighted")


LARGE = pd.DataFrame(np.random.default_rng(0).random((320, 320)).round(2) ** 40).round(3)
LARGE = LARGE + LARGE.T
LABELLED = LARGE.rename(index="gene, {}".format, columns="gene, {}".format)
MATRICES = {
    "pandas": (LABELLED.to_csv(), True),
    "numbered": (LARGE.to_csv(sep="\t"), True),
    "R": (LABELLED.to_csv(sep=" ", index_label=False), True),
    "bare": (LARGE.to_csv(sep=" ", header=False, index=False), True),
    "negative": ((LABELLED - 0.5).to_csv(), True),
    "another order": (LABELLED[::-1].to_csv(), False),
    "names on top": (LARGE.to_csv(index=False), False),
    "NaN on the diagonal": (
        LARGE.mask(np.eye(320) > 0).to_csv(header=False, index=False, na_rep="NaN"),
        True,
    ),
    "gaps": (LABELLED.mask(LABELLED == 0).to_csv(), False),
}


@pytest.mark.parametrize("name", MATRICES)
def test_a_large_matrix_is_read_as_its_cells_would_be(name, tmp_path, monkeypatch):
    def outcome():
        try:
            reading = read(tmp_path / "matrix", Options())
        except dynorc.DynorcError as error:
            return str(error)
        table = reading.table
        return reading.summary(), table.nodes, table.pairs.tolist(), list(table.columns["weight"])

    content, plain = MATRICES[name]
    (tmp_path / "matrix").write_text(content, encoding="utf-8")
    assert (tables.read_large_matrix(content.replace("\r", ""), Options()) is not None) == plain
    quick = outcome()
    monkeypatch.setattr(tables, "read_large_matrix", lambda *_: None)
    assert quick == outcome()
