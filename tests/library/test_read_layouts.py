"""Files as people save them: each gives the clean file's graph, or a refusal that helps."""

import gzip
import io
import zipfile

import networkx as nx
import openpyxl
import pytest

import dynorc
from dynorc.io import limits

pytestmark = pytest.mark.filterwarnings("ignore::dynorc.DynorcWarning")

WEIGHTED = {"a-b": 2.5, "a-c": 1, "b-c": 3, "c-d": 0.5}
PLAIN = dict.fromkeys(WEIGHTED)
NUMBERED = {"1-2": None, "1-3": None, "2-3": None, "3-4": None}
FROM_ZERO = {"0-1": 2.5, "0-2": 1, "1-2": 3, "2-3": 0.5}
ROWS = "a,b,2.5\na,c,1\nb,c,3\nc,d,0.5\n"
PAIRS = "a,b\na,c\nb,c\nc,d\n"
DIGITS = "1 2\n1 3\n2 3\n3 4\n"
MATRIX = "0,2.5,1,0\n2.5,0,3,0\n1,3,0,0.5\n0,0,0.5,0\n"
GML = 'graph [ node [ id 0 label "a" ] node [ id 1 label "b" ]\n{} ]'
GRAPHML = '<graphml>{}<graph><node id="a"/><node id="b"/>\n{}</graph></graphml>'
MTX = "%%MatrixMarket matrix {}\n"
# Long enough for a column's values not to differ by chance.
WHEEL = [(0, k) for k in range(1, 7)] + [(k, k + 1) for k in range(1, 6)] + [(1, 6)]
WHEEL_ROWS = "".join(f"{i},{j}\n" for i, j in WHEEL)
WHEEL_EDGES = {f"{i}-{j}": None for i, j in WHEEL}
SHUFFLED = [7, 2, 11, 0, 9, 4, 1, 10, 5, 3, 8, 6]
TREE = [(child, child // 3, 5 + child % 3) for child in range(1, 10)] + [(20, 9, 1), (21, 9, 2)]


def prefixed(cells, text, separator=","):
    return "".join(
        f"{x}{separator}{row}\n" for x, row in zip(cells, text.splitlines(), strict=True)
    )


def diagonal(mark):
    rows = [row.split(",") for row in MATRIX.splitlines()]
    return "".join(",".join([*x[:at], mark, *x[at + 1 :]]) + "\n" for at, x in enumerate(rows))


def spaced(text, blank=" "):
    return text.replace(",", blank)


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "network"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return dynorc.read_graph(path, **options)

    return read


def edges(graph, attribute="weight"):
    return {"-".join(sorted(edge[:2])): edge[2] for edge in graph.edges(data=attribute)}


LAYOUTS = {
    "pipes": (spaced(ROWS, "|"), WEIGHTED),
    "padded": (spaced(ROWS, " , "), WEIGHTED),
    "padded quotes": ('"a" , "b" , 2.5\n"a" , "c" , 1\n"b" , "c" , 3\n"c" , "d" , .5', WEIGHTED),
    "trailing separators": (ROWS.replace("\n", ",,\n"), WEIGHTED),
    "margin": (prefixed([""] * 5, "from,to,weight\n" + ROWS), WEIGHTED),
    "tabs mixed with spaces": ("a\tb 2.5\na\tc 1\nb c\t3\n  c   d 0.5", WEIGHTED),
    "aligned tabs": ("a\t\tb\t2.5\na\tc\t1\nb\tc\t\t3\nc\td\t0.5", WEIGHTED),
    "decimal commas, spaces": (spaced(ROWS).replace(".", ",").replace("1", "1,0"), WEIGHTED),
    "decimal commas, tabs": (spaced(ROWS, "\t").replace(".", ","), WEIGHTED),
    "decimal commas, quoted": ('a,b,"2,5"\na,c,1\nb,c,3\nc,d,"0,500"', WEIGHTED),
    "thousands": ('a,b,"1,234.5"\nb,c,"2,000"', {"a-b": 1234.5, "b-c": 2000}),
    "thousands, European": ("a;b;1.234,5\nb;c;2.000", {"a-b": 1234.5, "b-c": 2000}),
    "percentages": ("a,b,50%\nb,c,100%", {"a-b": 0.5, "b-c": 1}),
    "utf-16": (ROWS.encode("utf-16"), WEIGHTED),
    "a comment that names an encoding": ("# coding: latin-1\nZoë,b", {"Zoë-b": None}),
    "gzip, no suffix": (gzip.compress(ROWS.encode()), WEIGHTED),
    "any order and case": ("WEIGHT,Target,source\n2.5,a,b\n1,a,c\n3,b,c\n.5,c,d", WEIGHTED),
    "weight first, no header": ("2.5,a,b\n1,a,c\n3,b,c\n.5,c,d", WEIGHTED),
    "unusual names": ("kinase,substrate,score\n" + ROWS, WEIGHTED),
    "unusual names, any order": ("score,kinase,substrate\n2.5,a,b\n1,a,c\n3,b,c\n.5,c,d", WEIGHTED),
    "unusual names over numbers": ("ego friend\n" + DIGITS, NUMBERED),
    "two header rows": ("Details,,Values\nkinase,substrate,score\n" + ROWS, WEIGHTED),
    "titles": ("My survey\nExported,today\nRows,4\n\nsource,target\n" + PAIRS, PLAIN),
    "title, no header": ("My survey\n\n" + ROWS, WEIGHTED),
    "title, spaces": ("Edges from source to target\nfrom to\n" + DIGITS, NUMBERED),
    "title like an edge": ("Contacts in 2020\nfrom to weight\n" + spaced(ROWS), WEIGHTED),
    "excel's sep line": ("sep=;\n" + spaced(ROWS, ";"), WEIGHTED),
    "repeated header": ("from,to\na,b\na,c\nfrom,to\nb,c\nc,d", PLAIN),
    "commented header": ("# weight source target\n2.5 a b\n1 a c\n3 b c\n.5 c d", WEIGHTED),
    "commented header, last column empty": (
        "#Interaction ID,Interactor A,Interactor B,Notes\n" + prefixed([5, 9, 2, 7], PAIRS),
        PLAIN,
    ),
    "titles above an index": (
        "My survey\nExported,today\n" + prefixed(["", 0, 1, 2, 3], "from,to\n" + PAIRS),
        PLAIN,
    ),
    "counts first": (
        prefixed([1, 7, 2, 1, 1, 4], "a b\na c\nb c\nc d\nd e\nc e", " "),
        {"a-b": 1, "a-c": 7, "b-c": 2, "c-d": 1, "d-e": 1, "c-e": 4},
    ),
    "an index and a rare remark": (",from,to,note\n0,a,b\n1,a,c,new\n2,b,c\n3,c,d", PLAIN),
    "markdown fence": (f"```csv\n{ROWS}```", WEIGHTED),
    "comments": ("# it's \"odd\na b 2.5 # strong\n#a d 9\na c 1\n% x\nb c 3\nc d .5", WEIGHTED),
    "trailing comment, commas": ("a,b # first\na,c\nb,c\nc,d", PLAIN),
    "pandas index": (prefixed(["", 0, 1, 2, 3], "from,to,calls\n" + ROWS), WEIGHTED),
    "pandas index, unusual names": (prefixed(["", 7, 7, 2, 3], "p,q,r\n" + ROWS), WEIGHTED),
    "pandas index, no header": (prefixed(range(4), ROWS), WEIGHTED),
    "pandas index, numbers": (
        prefixed(["", 0, 1, 2, 3], "p,q\n" + DIGITS.replace(" ", ",")),
        NUMBERED,
    ),
    "pandas index, sorted rows": (prefixed(SHUFFLED, WHEEL_ROWS), WHEEL_EDGES),
    "pandas index, sorted rows, weights": (
        prefixed(SHUFFLED, "".join(f"n{i},n{j},{j}.5\n" for i, j in WHEEL)),
        {f"n{i}-n{j}": j + 0.5 for i, j in WHEEL},
    ),
    "a weighted tree has no index": (
        "".join(f"{i} {j} {w}.5\n" for i, j, w in TREE),
        {"-".join(sorted([str(i), str(j)])): w + 0.5 for i, j, w in TREE},
    ),
    "markdown": ("| from | to |\n|:---|---:|\n| a | b |\n| b | c |", {"a-b": None, "b-c": None}),
    "database shell": (" from | to\n------+----\n a | b\n b | c", {"a-b": None, "b-c": None}),
    "pandas column numbers": (prefixed(["", 0, 1, 2, 3], "0,1\n" + PAIRS), PLAIN),
    "pandas column numbers alone": ("0,1,2\n" + ROWS, WEIGHTED),
    "R write.csv": (prefixed(['""', '"1"', '"2"', '"3"', '"4"'], '"V1","V2"\n' + PAIRS), PLAIN),
    "R write.table": ('"V1" "V2" "V3"\n' + prefixed("1234", spaced(ROWS), " "), WEIGHTED),
    "R write.table, numbers": ('"from" "to"\n' + prefixed("1234", DIGITS, " "), NUMBERED),
    "R's X column": ("X,from,to\n1,5,6\n2,6,7", {"5-6": None, "6-7": None}),
    "weights that count up": (
        "weight,from,to\n1,a,b\n2,b,c\n3,c,d\n4,d,e",
        {"a-b": 1, "b-c": 2, "c-d": 3, "d-e": 4},
    ),
    "an id is no weight": ("from,to,id\na,b,7\na,c,8\nb,c,9\nc,d,3", PLAIN),
    "a weighted path has no index": (
        "1 2 1\n2 3 1\n3 4 2\n4 5 1",
        {"1-2": 1, "2-3": 1, "3-4": 2, "4-5": 1},
    ),
    "three edges are no matrix": ("1 2 4\n2 3 1\n1 3 2", {"1-2": 4, "2-3": 1, "1-3": 2}),
    "two edges are no matrix": ("1 2\n2 3", {"1-2": None, "2-3": None}),
    "a lone pair comes first": ("x,y\n" + PAIRS, PLAIN | {"x-y": None}),
    "interaction between the ends": ("a pp b\na pp c\nb pd c\nc pp d", PLAIN),
    "interaction around a hub": ("a pp b\na pp c\na pp d", {"a-b": None, "a-c": None, "a-d": None}),
    "dashes between numbers": (DIGITS.replace(" ", " -- "), NUMBERED),
    "usual pair after an id": (prefixed(["id", 3, 9, 7, 8], "bus0 bus1\n" + DIGITS, " "), NUMBERED),
    "usual pair after a label": (prefixed("rxxyy", "pre_id post_id\n" + DIGITS, " "), NUMBERED),
    "usual pair after the ends": (
        "p,q,age1,age2,w\na,b,x,y,2\nb,c,y,x,1",
        {"a-b": 2, "b-c": 1},
    ),
    "pandas stack": ("level_0,level_1,0\n" + ROWS, WEIGHTED),
    "pandas stack, named": ("from,to,0\n" + ROWS, WEIGHTED),
    "pandas melt": ("index,variable,value\n" + ROWS, WEIGHTED),
    "hashtags": ("#a,#b\n#b,c\nc,#a", {"#a-#b": None, "#b-c": None, "#a-c": None}),
    "a hashtag as a source": ("from,to\na,b\n#x,b", {"a-b": None, "#x-b": None}),
    "commas in names": ("(0,0) (0,1)\n(0,1) (1,1)", {"(0,0)-(0,1)": None, "(0,1)-(1,1)": None}),
    "quotes in names": ('"Al" Y\tb\nb\t5" disk', {'"Al" Y-b': None, '5" disk-b': None}),
    "a cell of two lines": ('from,to,note\na,b,"x\ny"\nb,c,z', {"a-b": None, "b-c": None}),
    "a node called source": (
        "source,a\na,b\nsource,b",
        {"a-source": None, "a-b": None, "b-source": None},
    ),
    "dictionaries": (
        "a b {'weight': np.float64(2.5), 'c': 'x y'}\nb c {'weight': 1}",
        {"a-b": 2.5, "b-c": 1},
    ),
    "empty dictionaries": (spaced(PAIRS).replace("\n", " {}\n"), PLAIN),
    "matrix, spaces, decimal commas": (spaced(MATRIX).replace(".", ","), FROM_ZERO),
    "matrix, names on top": ("a,b,c,d\n" + MATRIX, WEIGHTED),
    "matrix, names on the left": (prefixed("abcd", MATRIX), WEIGHTED),
    "matrix, no corner": ("a b c d\n" + prefixed("abcd", spaced(MATRIX), " "), WEIGHTED),
    "matrix, titled": ("Contacts\n\nwho,a,b,c,d\n" + prefixed("abcd", MATRIX), WEIGHTED),
    "matrix, numbered": (",0,1,2,3\n" + prefixed("0123", MATRIX), FROM_ZERO),
    "matrix, numbered on top": ("0,1,2,3\n" + MATRIX, FROM_ZERO),
    "matrix, pandas index": (",a,b,c,d\n" + prefixed("0123", MATRIX), WEIGHTED),
    "matrix, R's columns": (",V1,V2,V3,V4\n" + prefixed("abcd", MATRIX), WEIGHTED),
    "matrix, other order": (",d,c,b,a\na,0,1,2.5,0\nb,0,3,0,2.5\nc,.5,0,3,1\nd,0,.5,0,0", WEIGHTED),
    "matrix, names last": ("a,b,c,\n0,1,0,a\n1,0,2,b\n0,2,0,c", {"a-b": 1, "b-c": 2}),
    "matrix, triangle": (",a,b,c,d\na,-\nb,2.5,-\nc,1,3,-\nd,,,0.5,-", WEIGHTED),
    "matrix, empty for zero": (",a,b,c,d\na,,2.5,1,\nb,2.5,,3,\nc,1,3,,.5\nd,,,.5,", WEIGHTED),
    "matrix, truth values": (",a,b\na,False,True\nb,True,False", {"a-b": 1}),
    "matrix, three nodes": ("0 1 1\n1 0 0\n1 0 0", {"0-1": 1, "0-2": 1}),
    "matrix, NaN on the diagonal": (diagonal("NaN"), FROM_ZERO),
    "matrix, Inf on the diagonal": (spaced(diagonal("Inf")), FROM_ZERO),
    "matrix, empty diagonal": (diagonal(""), FROM_ZERO),
    "matrix, x on the diagonal": (diagonal("x"), FROM_ZERO),
    "matrix, numbered, empty diagonal": (",0,1,2,3\n" + prefixed("0123", diagonal("")), FROM_ZERO),
    "matrix, groups": (
        ",,G,,H,\n,,a,b,c,d\n" + prefixed("G H ", prefixed("abcd", MATRIX)),
        WEIGHTED,
    ),
    "matrix, groups inside": (
        "name,kind,a,b,c,d\n,,G,G,H,H\n" + prefixed("abcd", prefixed("GGHH", MATRIX)),
        WEIGHTED,
    ),
    "matrix, groups of numbered nodes": (
        ",,G,G,H,H\n,,0,1,2,3\ngroup,id\n" + prefixed("GGHH", prefixed("0123", MATRIX)),
        FROM_ZERO,
    ),
    "matrix, sums": (
        ",a,b,c,All\na,0,1,2,3\nb,1,0,0,1\nc,2,0,0,2\nAll,3,1,2,6",
        {"a-b": 1, "a-c": 2},
    ),
    "guarded names": (
        "'@a,'+1 2\n'@a,'b\n'b,''=c",
        {"+1 2-@a": None, "'b-@a": None, "'=c-'b": None},
    ),
    "an apostrophe beside a bare formula": ("'@a,@a\n@a,b", {"'@a-@a": None, "@a-b": None}),
    "pajek, igraph's quotes": ('*Vertices 2\n1 "5&#34; R&D"\n2 b\n*Edges\n1 2', {'5" R&D-b': None}),
    "gml, exponent": (GML.format("edge [ source 0 target 1 weight 1e-05 ]"), {"a-b": 1e-5}),
    "gml, accents": (
        'Creator "x"\ngraph\n[\nnode [ id 1 label "é&amp;" graphics [ x 1 ] ]'
        "node [ id 2 label 007 ] edge [ source 1 target 2 ] ]",
        {"007-é&": None},
    ),
    "graphml, default": (
        GRAPHML.format(
            '<key id="k" for="edge" attr.name="Weight"><default>2</default></key>',
            '<node id="c"/><edge source="a" target="b"/>'
            '<edge source="b" target="c"><data key="k">3</data></edge>',
        ),
        {"a-b": 2, "b-c": 3},
    ),
    "graphml, igraph's names": (
        '<graphml><key id="v" for="node" attr.name="name"/><graph><node id="n0"><data key="v">a'
        '</data></node><node id="n1"><data key="v">b</data></node><edge source="n0" target="n1"/>'
        "</graph></graphml>",
        {"a-b": None},
    ),
    "gexf, weight 1 left out": (
        '<gexf version="1.3"><graph><nodes><node id="0" label="a"/><node id="1" label="b"/>'
        '<node id="c"/></nodes><edges><edge source="0" target="1"/>'
        '<edge source="1" target="c" weight="2"/></edges></graph></gexf>',
        {"a-b": 1, "b-c": 2},
    ),
    "pajek, lists": (
        "*Network x\n*vertices 4\n*Arcslist\n1 2 3\n*Edges\n2 3 c Blue\n3 4",
        NUMBERED,
    ),
    "pajek, matrix": ('*Vertices 2\n1 "a"\n2 b\n*Matrix\n0 2\n2 0', {"a-b": 2}),
    "mtx, array": (
        MTX.format("array real symmetric") + "3 3\n0\n2\n0\n0\n4\n0",
        {"1-2": 2, "2-3": 4},
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layout(read, name):
    content, expected = LAYOUTS[name]
    graph = read(content)
    assert edges(graph) == expected
    assert not list(nx.isolates(graph))


# The file, what the refusal says, the option that settles it, and the graph then.
AMBIGUOUS = [
    ("a b\na c 2\nb c 1\nc d 1", "line 1.*weight=None", {"weight": None}, PLAIN),
    ("a b\na c 2\nb c\nc d", "line 2.*weight=None", {"weight": None}, PLAIN),
    ("a,b\na,c,2\nb,c\nc,d", "line 2.*weight=None", {"weight": None}, PLAIN),
    ("from to w\na b 1\na c 2\nb c\nc d 1", "line 4.*weight=None", {"weight": None}, PLAIN),
    (",3,1,2\n3,,0,0\n1,0,,4\n2,0,4,", "header=False", {"header": True}, {"1-2": 4}),
    (ROWS.encode("utf-16-be"), "NUL.*encoding=", {"encoding": "utf-16-be"}, WEIGHTED),
    ("kinase,substrate\n" + PAIRS, "line 1.*header=True", {"header": True}, PLAIN),
    ("A,B\n" + PAIRS, "line 1.*header=True", {"header": True}, PLAIN),
    (
        "1 2 1 5\n1 3 1 6\n2 3 1 7\n3 4 1 8",
        "format=",
        {"format": "edgelist", "weight": None},
        NUMBERED,
    ),
    ("Ann,Bob\n" + PAIRS, "line 1.*header=False", {"header": False}, PLAIN | {"Ann-Bob": None}),
    (
        "1 2 3\n2 3 4\n3 4 5",
        "line 1.*format=",
        {"format": "edgelist"},
        {"1-2": 3, "2-3": 4, "3-4": 5},
    ),
    ("a\tb\t12\nb\tc\t1,234", "line 2.*decimal=", {"decimal": "point"}, {"a-b": 12, "b-c": 1234}),
    ("a;b;12\nb;c;1.234", "line 2.*decimal=", {"decimal": "comma"}, {"a-b": 12, "b-c": 1234}),
    ("a b 2 1999\nb c 3 2001", "column 3.*column 4.*weight=", {"weight": 3}, {"a-b": 2, "b-c": 3}),
    ("from,to,year\na,b,1999", "year.*weight=", {"weight": None}, {"a-b": None}),
    ("from,to,weight,Weight\na,b,1,2", "weight=", {"weight": "Weight"}, {"a-b": 2}),
    ("a b 1\nb a 3", "a-b.*line 1.*line 2.*merge=", {"merge": "mean"}, {"a-b": 2}),
    (
        "Contacts in 2020\n\na b 1\nb c 2",
        "line 1.*header=True",
        {"header": True},
        {"a-b": 1, "b-c": 2},
    ),
    ("7,12\n" + WHEEL_ROWS, "line 1.*header=True", {"header": True}, WHEEL_EDGES),
    (
        "".join(f"{i} {j} {j + 1}\n" for i, j, _ in TREE),
        "columns 1 and 2, or 2 and 3.*source=2 and target=3",
        {"source": 1, "target": 2},
        {"-".join(sorted([str(i), str(j)])): j + 1 for i, j, _ in TREE},
    ),
    (
        prefixed([100 * k for k in SHUFFLED], "".join(f"n{i},n{j}\n" for i, j in WHEEL)),
        "column 1.*weight=",
        {"weight": None},
        {f"n{i}-n{j}": None for i, j in WHEEL},
    ),
    ("a b 1\nb a 3", "merge=", {"merge": "max"}, {"a-b": 3}),
    (",a,b\na,0,1\nb,3,0", "merge=", {"merge": "sum"}, {"a-b": 4}),
]


@pytest.mark.parametrize(("content", "message", "options", "expected"), AMBIGUOUS)
def test_an_option_settles_what_is_ambiguous(read, content, message, options, expected):
    with pytest.raises(dynorc.DynorcError, match=message):
        read(content)
    assert edges(read(content, **options)) == expected


REFUSED = [
    ("a,b\nb,c\0\nc,a", "line 2 holds a NUL"),
    (
        "Dear Ann,\nthe data are on their way.\nI hope that they help you a lot.\nBob\n" * 3,
        "no table",
    ),
    (">one\nACGT\nTTGA\nAC\n>two\nACGT\nGG\n", "no table.*GraphML"),
    ("edges:\n  - source: a\n    target: b\n", "YAML.*GraphML"),
    ("", "no edges"),
    ("a a\nb b", "no edges but self-loops"),
    ("a\n" + spaced(PAIRS), "line 1 has one name"),
    ("a,b\n" + ROWS, "line 1.*missing"),
    ("a b x2\nb c 1\nc a 1", "line 1.*not a number"),
    ("a b 1_0\nb c 1", "line 1.*not a number"),
    ("from,to,weight\na,b,2,5\nb,c,1", "line 2 has 4 cells"),
    ("a b\nb c\nNew York a\nc a", "line 3 has 3 cells"),
    ("from,to\na,b\n,c", "line 3 lacks a name"),
    ("(1, 2)\n(2, 3)\n(3, 1)", "line 1 is cut inside brackets"),
    ("(0, 0) (1, 0) {}\n(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}", "quotation marks around a name"),
    ("target,weight\na,1\nb,2", "lacks a column"),
    ('from,to,note\na,b,"x\nb,c,y\nc,d,z', "line 2.*never closed"),
    ("a b\nb c\n#x a", "line 3 may be a comment"),
    ("0,1,1,0,1\n1,0,1,0,0\n1,1,0,1,0", "no square matrix"),
    ("0,1,1,0\n1,0,1\n1,1,0,1\n0,0,1,0", "line 2 has fewer cells"),
    (",a,b,c,d\n" + prefixed("abce", MATRIX), "'e' names 1 row"),
    (",a,b,c,d\n" + prefixed("abcd", MATRIX.replace("3", "NA")), "line 3.*b-c"),
    (gzip.compress(ROWS.encode())[:-9], "cut short"),
    (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
    (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(16) + b">", "old or a locked Excel"),
    (b"PK\x03\x04 cut", "damaged"),
    ("% bip unweighted\n1 1\n1 2", "bipartite"),
    ('{"nodes": [], "links": []}', "JSON"),
    ("1 Ann\n2 Bob\n#\n1 2", "Trivial Graph Format"),
    ("Id,Label,size\n" + "".join(f"{k},n{k},{k % 3}\n" for k in range(12)), "table of nodes"),
    (GML.format("edge [ source 0 target 5 ]"), "line 2.*'5'"),
    (GML.format("edge [ source 0 target 1"), "cut short"),
    (GML.format("a [ " * 200), "limit of 100 levels"),
    (GRAPHML.format("", "<edge"), "line 2.*damaged"),
    (GRAPHML.format("", "</graph><graph>"), "second graph"),
    ('<!DOCTYPE g [<!ENTITY e "x">]>' + GRAPHML.format("", ""), "entities"),
    ("*Vertices 99999999999\n*Edges\n1 2", "limit of 10,000,000 nodes"),
    ("*Vertices 2\n*Edges\n1 3", "line 3.*'3'"),
    (MTX.format("coordinate real general") + "2 3 1\n1 2 1", "square"),
    (MTX.format("coordinate real general") + "3 3 2\n1 2 1", "cut short"),
    (MTX.format("coordinate real general") + "3 3 1\n1 2 -1", "line 3.*negative"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[case[1] for case in REFUSED])
def test_refusal(read, content, message):
    with pytest.raises(dynorc.DynorcError, match=message):
        read(content)


def test_the_size_limit_applies_after_decompression(read, monkeypatch):
    monkeypatch.setattr(limits, "BYTES", 1000)
    with pytest.raises(dynorc.DynorcError, match="limit of 1,000 bytes"):
        read(gzip.compress(ROWS.encode() * 100))


def test_a_node_with_only_a_loop_stays_and_one_warning_tells_all(read):
    with pytest.warns(
        dynorc.DynorcWarning, match="5 nodes, 4 edges.*1 repeated.*1 self-loop"
    ) as seen:
        graph = read(ROWS + "b,a,2.5\nz,z,1\n")
    assert list(nx.isolates(graph)) == ["z"] and len(seen) == 1


def test_names_that_look_alike_stay_apart_with_a_notice(read):
    graph = read("Ann,b\nb,c\nc,ann.", header=False)
    assert len(graph) == 4 and "look alike" in graph.graph["summary"]


def test_two_unicode_forms_of_a_name_are_one_node(read):
    assert list(read("Zoe\u0308,b\nb,c\nc,Zo\u00eb", header=False)) == ["Zoe\u0308", "b", "c"]


def test_a_column_saved_as_decimals_brings_a_notice(read):
    assert "'2.0' and '2' look alike" in read("from,to\n1,2.0\n2,3.0").graph["summary"]


def test_guessed_ends_that_share_no_name_bring_a_refusal_or_a_notice(read):
    contacts = "".join(f"{1000 + 20 * at} {at} {at + 1}\n" for at in range(12))
    with pytest.raises(dynorc.DynorcError, match="columns 1 and 2, or 2 and 3"):
        read(contacts)
    ratings = "".join(f"{900 + k} {100 + k % 7} {1 + k % 5}\n" for k in range(12))
    assert "give source= and target=" in read(ratings).graph["summary"]
    assert len(read("t source target\n" + contacts, weight=None)) == 13


def test_sum_counts_repeats_but_neither_mirrors_a_matrix_nor_adds_lengths(read):
    assert edges(read("a b\nb a\nb c", merge="sum")) == {"a-b": 2, "b-c": 1}
    assert edges(read(MATRIX, merge="sum")) == FROM_ZERO
    graph = read("from,to,calls,km\na,b,1,5\nb,a,2,5", merge="sum", length="km")
    assert graph.edges["a", "b"] == {"weight": 3, "length": 5, "km": 5}


def test_encoding_option(read):
    assert set(read("東京,大阪".encode("shift-jis"), encoding="shift-jis")) == {"東京", "大阪"}


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def test_workbook(read):
    rows = [
        ["Survey"],
        [],
        [None, "To", "From", "Weight"],
        [None, 7, "007", 2],
        [None, "=1+1", 7, "0,5"],
    ]
    content = workbook(notes=[["Read me"]], people=[["name", "age"], ["Ann", 30]], data=rows)
    assert edges(read(content)) == {"007-7": 2, "7-=1+1": 0.5}


@pytest.mark.parametrize(
    ("number_format", "names"),
    [
        ("00000", "00007 123456"),
        ("#000_)", "007 123456"),
        ('"ID-"000', "ID-007 ID-123456"),
        ("000\\-00", "000-07 1234-56"),
    ],
)
def test_names_are_what_the_sheet_shows(read, number_format, names):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.append([7, 123456, 1234.5])
    for cell, shown in zip(book.active[1], [number_format, number_format, "#,##0"], strict=True):
        cell.number_format = shown
    book.save(stream)
    assert list(read(stream.getvalue()).edges(data="weight")) == [(*names.split(), 1234.5)]


def test_graphml_may_say_directed_with_a_digit(read):
    graph = read(GRAPHML.format("", '<edge source="a" target="b" directed="1"/>'), directed=True)
    assert list(graph.edges) == [("a", "b")]


def test_workbook_with_two_networks(read):
    content = workbook(spring=[["a", "b"]], autumn=[["c", "d"]])
    with pytest.raises(dynorc.DynorcError, match="spring.*autumn.*sheet="):
        read(content)
    assert edges(read(content, sheet="autumn")) == {"c-d": None}


def test_other_zip_archives_are_refused(read):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("edges.csv", ROWS)
    with pytest.raises(dynorc.DynorcError, match="unpack"):
        read(stream.getvalue())
