"""Labels and positions as R, pandas and spreadsheets write them."""

import csv
import gzip
import re
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import dynorc
from dynorc.cli import main
from dynorc.cli.node_files import read_label_texts, read_positions

pytestmark = pytest.mark.filterwarnings("ignore::dynorc.DynorcWarning")

FILES = Path(__file__).parent / "data" / "inputs" / "node_files"
NODES, LABELS = ["a", "b", "c", "d"], ["x", "x", "T cell", "y"]
ROWS = "a,x\nb,x\nc,T cell\nd,y\n"
PLACES = [[0.5, 1], [-2, 3.25], [0, 0], [1.125, 7]]
POINTS = "a,0.5,1\nb,-2,3.25\nc,0,0\nd,1.125,7\n"


@pytest.fixture
def file(tmp_path):
    def file(content):
        (tmp_path / "given").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "given"

    return file


def numbered(text, first=1):
    return "".join(f"{at},{row}\n" for at, row in enumerate(text.splitlines(), first))


@pytest.mark.parametrize(
    ("name", "notice"),
    [
        ("labels_from_r.txt", ""),
        ("labels_from_scanpy.csv", "took column 1, 'leiden' for node, label"),
        ("labels_with_na.csv", "no label for"),
    ],
)
def test_the_first_scale_matches_the_labels(name, notice, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("dynorc.cli.cluster_command.write_files", lambda *_: None)
    options = ["--out", str(tmp_path), "--labels", str(FILES / name)]
    assert main(["cluster", str(FILES / "network.csv"), *options]) == 0
    output, notices = capsys.readouterr()
    assert output.partition("Rand index): ")[2].startswith("1.00")
    assert notice in notices and len(notices.splitlines()) == 1 + bool(notice)


def test_positions_from_r():
    with (FILES / "positions_umap.csv").open(encoding="utf-8") as stream:
        expected = {name: [float(x), float(y)] for name, x, y in list(csv.reader(stream))[1:]}
    with pytest.warns(dynorc.DynorcWarning, match="'UMAP_1', 'UMAP_2' for node, x, y"):
        places = read_positions(FILES / "positions_umap.csv", sorted(expected))
    assert places.tolist() == [expected[name] for name in sorted(expected)]


LABEL_LAYOUTS = {
    "no header": ROWS,
    "titles and comments": "Cell types\nRows,4\n\n# made by hand\nNode,Label\n"
    + ROWS.replace("c,", "# c,y\nc,"),
    "other titles": "My survey\n\ngene,module\n" + ROWS,
    "values first": "kind,name\nx,a\nx,b\nT cell,c\ny,d",
    "R's write.csv": '"","name","group"\n' + numbered(ROWS),
    "R's names of rows": '"group"\n"a" "x"\n"b" "x"\n"c" "T cell"\n"d" "y"',
    "pandas index": ",label,node\n0,x,a\n1,x,b\n2,T cell,c\n3,y,d",
    "dynorc's communities": "node,scale_1,scale_2\n" + ROWS.replace("\n", ",0\n"),
    "tabs, UTF-16, gzipped": gzip.compress(ROWS.replace(",", "\t").encode("utf-16")),
    "a node twice": ROWS + "a,x\nb,NA\n",
    "strangers first": "p,x\nq,y\n" + ROWS,
    "markdown": "| node | label |\n|---|---|\n| a | x |\n| b | x |\n| c | T cell |\n| d | y |",
}


@pytest.mark.parametrize("name", LABEL_LAYOUTS)
def test_layout_of_labels(file, name):
    assert read_label_texts(file(LABEL_LAYOUTS[name]), NODES) == LABELS


@pytest.mark.parametrize(
    "content",
    [
        POINTS,
        "node;x;y\n" + POINTS.replace(",", ";").replace(".", ","),
        "Layout\nname lon lat\n" + POINTS.replace(",", " ").replace(".", ","),
        "y,id,x\n1,a,0.5\n3.25,b,-2\n0,c,0\n7,d,1.125",
        ",node,x,y\n" + numbered(POINTS, 0),
        "town,lat,lon\n,deg,deg\na,1,0.5\nb,3.25,-2\nc,0,0\nd,7,1.125",
        "town,lat,lon\nelsewhere,5,6\na,1,0.5\nb,3.25,-2\nc,0,0\nd,7,1.125",
        "PC2,PC1,\n1,0.5,a\n3.25,-2,b\n0,0,c\n7,1.125,d",
    ],
)
def test_layout_of_positions(file, content):
    assert read_positions(file(content), NODES).tolist() == PLACES


def test_the_titles_are_found_above_rows_for_other_nodes(file):
    content = "name,site,kind\np,u,x\n" + ROWS.replace(",", ",u,")
    assert read_label_texts(file(content), NODES, "kind") == LABELS


def test_a_workbook_gives_the_sheet_with_the_titles(tmp_path):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        pd.DataFrame({"source": NODES, "target": NODES}).to_excel(book, sheet_name="pairs")
        pd.DataFrame({"node": NODES, "label": LABELS}).to_excel(book, sheet_name="people")
    assert read_label_texts(tmp_path / "book.xlsx", NODES) == LABELS


def test_row_numbers_are_not_taken_for_numbered_nodes(file):
    content = ",person,club\n0,2,x\n1,0,y\n2,1,z\n"
    assert read_label_texts(file(content), ["0", "1", "2"]) == ["y", "z", "x"]
    assert read_label_texts(file(",club\n0,2\n1,0\n2,1\n"), ["0", "1", "2"]) == ["2", "0", "1"]


TWELVE = pd.DataFrame(
    {
        "Id": [f"n{at}" for at in range(12)],
        "Label": [*"ABCDEFGHIJKK"],  # two people share a name
        "name": [*"abcdefghijkl"],
        "timeset": "",
        "sample": "pbmc",
        "batch": [0, 1] * 6,
        "score": [0.5, *(at / 7 + 0.5 for at in range(11))],
        "cluster": [at // 4 for at in range(12)],
    }
)
CLUSTERS = [*"000011112222"]


@pytest.mark.parametrize(
    "columns",
    ["Id cluster name timeset", "Id sample cluster score", "cluster sample timeset score Id"],
)
def test_the_first_column_that_varies_is_taken_if_no_other_is_a_grouping(file, columns):
    table = TWELVE[columns.split()]
    with pytest.warns(dynorc.DynorcWarning, match="took 'Id', 'cluster' for node, label"):
        assert read_label_texts(file(table.to_csv(index=False)), TWELVE["Id"]) == CLUSTERS


@pytest.mark.parametrize(
    ("columns", "titles", "listed"),
    [
        ("Id Label timeset cluster", True, "'Label', 'cluster'"),
        ("Id sample batch score cluster", True, "'batch', 'score', 'cluster'"),
        ("Id name cluster", ["node", "label", "cluster"], "'label', 'cluster'"),
        ("Id batch cluster", False, "'column 2', 'column 3'"),
    ],
    ids=["Gephi", "Seurat", "labels that are names", "no titles"],
)
def test_several_candidates_are_listed_and_one_can_be_chosen(file, columns, titles, listed):
    path = file(TWELVE[columns.split()].to_csv(index=False, header=titles))
    with pytest.raises(dynorc.DynorcError, match=f"among {listed} with label_column"):
        read_label_texts(path, TWELVE["Id"])
    for column in [str(len(columns.split())), *["CLUSTER"] * bool(titles)]:
        assert read_label_texts(path, TWELVE["Id"], column) == CLUSTERS


def test_names_alone_are_no_groups(file):
    with pytest.raises(dynorc.DynorcError, match="cannot tell which column holds the groups"):
        read_label_texts(file(TWELVE[["Id", "Label"]].to_csv(index=False)), TWELVE["Id"])


def test_a_column_titled_label_that_groups_the_nodes_needs_no_choice(file):
    table = TWELVE[["Id", "batch", "cluster"]].rename(columns={"cluster": "label"})
    assert read_label_texts(file(table.to_csv(index=False)), TWELVE["Id"]) == CLUSTERS


def test_the_command_takes_the_chosen_column_for_a_matrix_and_labels_from_1(
    tmp_path, capsys, monkeypatch
):
    monkeypatch.setattr("dynorc.cli.cluster_command.write_files", lambda *_: None)
    monkeypatch.chdir(tmp_path)
    np.savetxt("matrix.txt", nx.to_numpy_array(nx.ring_of_cliques(3, 4)), "%d")
    TWELVE[["batch", "cluster"]].set_axis(range(1, 13)).to_csv("labels.csv")
    command = ["cluster", "matrix.txt", "--out", "scales", "--labels", "labels.csv"]
    assert main(command) == 2 and "--label-column" in capsys.readouterr().err
    assert main([*command, "--label-column", "cluster"]) == 0
    assert re.search(r"Rand index\D*1\.00", capsys.readouterr().out)


@pytest.mark.parametrize("header", ["", "node,label\n", '"","x"\n', ",0\n"])
@pytest.mark.parametrize(("ours", "theirs"), [(0, 1), (1, 0), (0, 0), (1, 1)])
def test_numbers_from_0_and_from_1_are_lined_up(file, header, ours, theirs):
    nodes = [str(ours + at) for at in (2, 0, 1, 3)]
    path = file(header + numbered("x\nx\ny\nz", theirs))
    assert read_label_texts(path, nodes) == ["y", "x", "x", "z"]
    places = read_positions(file(numbered("1,0\n2,0\n3,0\n4,0", theirs)), nodes)
    assert places[:, 0].tolist() == [3, 1, 2, 4]


def test_numbers_that_may_be_off_by_one_are_refused_and_the_advice_works(file):
    nodes, rows = ["0", "1", "2", "3"], "1,x\n2,y\n4,y\n"
    with pytest.raises(dynorc.DynorcError, match="counts from 1.*add a row for node 0"):
        read_label_texts(file(rows), nodes)
    assert read_label_texts(file(rows + "0,NA\n"), nodes) == [None, "x", "y", None]


@pytest.mark.parametrize(
    ("titles", "columns"),
    [
        ("city,lat,lon", "yx"),
        ("stop,riders,stop_lat,stop_lon", "nyx"),
        (",nCount,UMAP_1,UMAP_2", "nxy"),
        (",0,1,2", "xyn"),
        ("id,kind,a,b", "txy"),
    ],
)
def test_the_coordinates_are_found_among_other_columns(file, titles, columns):
    cells = [{"x": x, "y": y, "n": 7, "t": "text"} for x, y in PLACES]
    rows = [
        ",".join([x, *(str(y[key]) for key in columns)]) for x, y in zip(NODES, cells, strict=True)
    ]
    assert read_positions(file("\n".join([titles, *rows])), NODES).tolist() == PLACES


def test_a_doubtful_comma_in_positions_is_refused_until_it_is_settled(file):
    path = file('node,x,y\na,"1,500",0\nb,900,1\n')
    with pytest.raises(dynorc.DynorcError, match="line 2: '1,500' may be 1500 or 1.5"):
        read_positions(path, ["a", "b"])
    assert read_positions(path, ["a", "b"], "point").tolist() == [[1500, 0], [900, 1]]
    assert read_positions(path, ["a", "b"], "comma").tolist() == [[1.5, 0], [900, 1]]


def test_guarded_and_raw_names_both_find_their_nodes(file):
    nodes = ["@a", "'@a"]
    assert read_label_texts(file("node,label\n'@a,x\n''@a,y\n"), nodes) == ["x", "y"]
    assert read_label_texts(file("node,label\n@a,x\n'@a,y\n"), nodes) == ["x", "y"]


@pytest.mark.parametrize("mark", ["", "NA", "NaN", "#N/A", "NULL", "None", "<NA>"])
def test_missing_labels_are_missing(file, mark):
    with pytest.warns(dynorc.DynorcWarning, match="no label for 2 nodes, such as 'a'"):
        labels = read_label_texts(file(f"node,label\na,{mark}\nb,1\nc,2.0\nd,{mark}\n"), NODES)
    assert labels == [None, "1", "2", None]


def test_names_match_in_any_spelling_and_letter_case_is_named(file):
    nodes = ["Zo\u00eb", "New York", "100000", "=1+1", "#tag", "Ann"]
    path = file("node,label\nZoe\u0308,x\nNew\u00a0York,x\n1e+05,y\n'=1+1,y\n#tag,z\nann,z\n")
    with pytest.warns(dynorc.DynorcWarning, match="'Ann' and 'ann' look alike"):
        assert read_label_texts(path, nodes) == ["x", "x", "y", "y", "z", None]


@pytest.mark.parametrize(
    ("read", "content", "message"),
    [
        (read_label_texts, "", "needs the columns node, label"),
        (read_label_texts, "x\nx\ny\ny\n", "needs the columns node, label"),
        (read_label_texts, "node,label\nP,x\nQ,y\n", "no node of the network: 'P', 'Q'"),
        (read_label_texts, "node,label\na,x\nb,y\na,y\n", "line 4 contradicts"),
        (read_label_texts, "node,label\na,x\nb,x\n", "two different labels"),
        (read_label_texts, "node,label\na,x\nb,y,z\n", "line 3 has 3 cells"),
        (read_label_texts, "a x\nb T cell\n", "line 1 has 2 cells"),
        (read_label_texts, 'node,label\na,"x\nb,y\n', "line 2.*never closed"),
        (read_positions, "node,x\na,1\nb,2\n", "needs the columns node, x, y"),
        (read_positions, "node,x,y\na,1,2\nb,NA,2\n", "no position for 1 node, such as 'b'"),
        (read_positions, "node,x,y\na,1,2\nb,inf,2\n", "line 3: x and y must be finite"),
        (read_positions, "node,x,y\na,1,2\nb,1,2\n", "the same place"),
        (read_positions, "node,size,u,v\na,1,2,3\nb,1,2,4\n", "give them the titles x and y"),
    ],
)
def test_refusal(file, read, content, message):
    with pytest.raises(dynorc.DynorcError, match=f"given.*{message}"):
        read(file(content), ["a", "b"])
