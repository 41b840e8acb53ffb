"""Tell a file's format from its content, and refuse by name those that are not read."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import dropwhile, pairwise

from dynorc.errors import DynorcError
from dynorc.graph.table import folded
from dynorc.io.cells import COMMENT_MARKS, SPACES, Table
from dynorc.io.column import Column, loops, overlap
from dynorc.io.guess.columns import all_differ
from dynorc.io.guess.rows import MOST_TITLES
from dynorc.io.guess.separator import guess_separator
from dynorc.io.guess.titles import named_ends
from dynorc.io.numbers import is_number
from dynorc.io.sif import sif_rows

_OPENINGS = {
    "mtx": r"\A\s*%+ ?MatrixMarket",
    "graphml": r"\A\s*(?=<).*<(\w+:)?graphml\b",
    "gexf": r"\A\s*(?=<).*<(\w+:)?gexf\b",
    "pajek": r"^[ \t]*\*vertices\s+\d",
    "gml": r"\A(?![^\[]*graph\b[^{\[]*\{).*?(^|[\"\d] )[ \t]*graph\s*\[",
    # These are not read, but would pass for tables, or be refused for faults that they do not have.
    "a web page (HTML), perhaps from a failed download": r"\A\s*(?=<).*<(!doctype html|html|body)",
    "an XML file, such as XGMML, but not GraphML or GEXF": r"\A\s*(<\?xml|(?=<).*xgmml)",
    "a JSON file": r"\A\s*(\{\s*\"[^\"\n]*\"\s*:|\[\s*[\[{])",
    "a Graphviz file": r"^[ \t]*(strict +)?(di)?graph( +(\w+|\"[^\"\n]*\"))?\s*\{(?!['}])",
    "a GDF file": r"\A\s*(node|edge)def>",
    "a DIMACS file": r"\A(c\b[^\n]*\n|\n)*p\s+(edges?|col|sp|max|min|asn|tw)\s+\d+\s+\d",
    "a UCINET DL file": r"\A\s*dl\b[\s,]+(n[rcm]?\s*(=\s*)?\d|format\b).*\b(data|labels) *:",
    "a NetDraw VNA file": r"^\*(node|tie) data\b",
    "an adjacency list, as networkx writes it": r"\A#[^\n]*\n# GMT \w{3} ",
    "a Trivial Graph Format file": r"\A[01] +[^\d\s][^\n]*\n(\d+ [^\n]*\n)+#[ \t]*\n\d",
    "a TNTP file": r"\A\s*<NUMBER OF (ZONES|NODES)>",
    "a MATLAB script, such as a MATPOWER case": r"^function +\S+ *= *\w|^mpc\.\w+ *=",
    "a LEDA file": r"\A(#[^\n]*\n|\n)*LEDA\.GRAPH",
    "a TSPLIB file": r"^(NODE_COORD|EDGE_WEIGHT|EDGE_DATA)_SECTION",
    "a graph6 or sparse6 file": r"\A>>(graph|sparse)6<<",
    "a Newick tree": r"\A\([^\n]*\)[^\n(),]*;\s*\Z",
    "what igraph prints about a graph": r"\AIGRAPH \w* ?[DU][N-][W-]",
    "a LaTeX table": r"^\\begin\{tabular",
    "a script in SQL or Cypher": r"^(create table|insert into) [^\n,]*\(|^(create|merge) \(\w*[:)]",
    "R, Python or MATLAB code": r"\A\s*(structure\(|\[\s*\(|\{('.{,40}'|\d+):|\w+ *= *\[)",
    "the error message of a failed download": r"\A([45]\d\d:? )?(not found|forbidden)\s*\Z",
    "a YAML file": r"\A(#[^\n]*\n|---\n|\n)*([\w-]+:[^\n]*\n)*[\w-]+: *\n *(- | +[\w-]+:)",
    "a PDF or RTF document": r"\A(%PDF-\d|\{\\rtf)",
    "a Git LFS pointer, not the data that it stands for": r"\Aversion https://git-lfs",
    "a KONECT bipartite list, whose two sides reuse the same numbers": r"\A% ?bip\b",
}
_SIF_KINDS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}  # Cytoscape's own
_SIF_TITLE = re.compile(r"(interaction|relation(ship)?|edge)(type)?|type")


def text_format(text: str, name: str, lists_edges: bool) -> str:
    """The format that the text announces, or else "table". Suffixes are often wrong."""
    start = text[:20_000].rpartition("\n")[0] if len(text) > 20_000 else text
    for found, opening in _OPENINGS.items():
        if re.search(opening, text[:20_000], re.IGNORECASE | re.MULTILINE | re.DOTALL):
            if " " in found:
                raise _not_read(found)
            return found
    if _is_lgl(start, ".lgl" in name.lower()[-8:]):
        raise _not_read("an LGL file")
    return "sif" if not lists_edges and _is_sif(start, ".sif" in name.lower()[-8:]) else "table"


def refuse_other_layouts(table: Table) -> None:
    """Rows that are no edges, but would pass for edges with weights."""
    if max(table.widths()) < 2:  # so many rows have one name that no separator was found
        table = replace(table, rows=[re.split(r"[\s,;]+", row[0]) for row in table.rows])
    rows = table.rows
    if _is_metis(table):
        raise _not_read("a METIS file, which is an adjacency list")
    if len(rows) < 5 and not any(map(named_ends, rows)) and any(map(_are_ends, rows, rows[1:])):
        raise DynorcError("two rows hold the ends: transpose the table, so that a row is an edge")
    if not table.body and all_differ([row[0] for row in rows], 1) and _is_adjacency_list(rows):
        raise _not_read("an adjacency list, with each node's neighbours on one line")


def may_list_neighbours(table: Table) -> bool:
    """Whether a long table may be an adjacency list, which only all its rows can settle."""
    assert table.body
    firsts = [row[0].rstrip(":") for row in table.rows[MOST_TITLES:]]
    if len(table.body.columns) < 3 or not all_differ(firsts, 1):
        return False
    # Unlike an index, the last of its first cells recur as neighbours, and never as a first cell.
    last = [table.body.row(-at)[0] for at in range(1, min(20, len(table.body.lines)) + 1)]
    if len(table.body.rows_with([*firsts, *last], slice(1))) > len(last):
        return False
    return len(table.body.rows_with([x.rstrip(":") for x in last], slice(1, None))) > 0


@contextmanager
def blaming_no_table(opening: str) -> Iterator[None]:
    """Within this block, the refusal of one line gives way to that of a text that is no table."""
    try:
        yield
    except DynorcError as error:
        if re.search("line |no edges", str(error)) and (fault := _irregularity(opening)):
            raise _not_read(f"no table, for {fault}") from None
        raise


def _irregularity(text: str) -> str:
    """What shows that a text is no table, rather than one with titles or a few faulty rows."""
    separator = guess_separator(text, None, True)
    lines = [line.strip(" ") for line in re.sub(r'"[^"\n]*"', "_", text).split("\n")[:-1]]
    lines = [line for line in lines if line.strip() and not line.startswith(COMMENT_MARKS)]
    widths = [len(line.split(None if separator == SPACES else separator)) for line in lines]
    if len(widths) < 4:
        return ""
    if 2 * widths.count(1) > len(widths):
        return "most of its lines have no comma, semicolon, tab or space between two names"
    runs = (at for at in range(len(widths)) if widths[at : at + 4] == [max(widths[at], 2)] * 4)
    titles = next(runs, 0)
    below_titles = widths[titles if titles <= min(MOST_TITLES, max(10, len(widths) / 2)) else 0 :]
    counts = Counter(below_titles)
    common = sorted(width for width, count in counts.items() if count > len(below_titles) / 100)
    odd = len(below_titles) - max(counts.values())
    triangle = len({later - width for width, later in pairwise(below_titles[1:])}) == 1
    spaced_names = separator == SPACES and {*common} <= {2, 3, 4}
    if odd < max(3, len(below_titles) / 10) or len(common) < 3 or triangle or spaced_names:
        return ""
    return f"its lines have from {common[0]} to {common[-1]} cells"


def _not_read(description: str) -> DynorcError:
    return DynorcError(
        f"this is {description}. The formats that are read are edge lists and matrices (CSV, xlsx, "
        "npy, npz, mat), GraphML, GML, GEXF, Pajek, Matrix Market and SIF: save it as one of those"
    )


def _is_lgl(text: str, named_so: bool) -> bool:
    """Each '# a' heads the neighbours of a, where an edge list would have a comment."""
    if not re.fullmatch(r"(# \S+ *\n([^#\s]+([ \t][-+.\deE]+)? *\n+)*+)++", text.strip() + "\n"):
        return False
    heads, rows = (re.findall(x, text, re.MULTILINE) for x in (r"^# (\S+) *\n(?!#)", r"^[^#\s]+"))
    many = 10 * len(heads) > len(rows) + 50
    return named_so or many or (len(heads) > 1 and not set(rows).isdisjoint(heads))


def _is_sif(text: str, named_so: bool) -> bool:
    """A SIF file with a header or with scores is an ordinary table."""
    rows = [row for row in sif_rows(text.replace('"', "")).values() if row[1:]]
    kinds, widths = [row[1] for row in rows], set(map(len, rows))
    scored = all(len(row) > 3 and is_number(row[-1]) and not row[0].isdecimal() for row in rows)
    if scored or widths == {2} or any("." in row[-1] and is_number(row[-1]) for row in rows):
        return False
    if named_so:
        headed = _SIF_TITLE.fullmatch(folded(kinds[0])) and kinds[0] not in kinds[1:]
        return not headed and not all(map(is_number, kinds))
    usual = all(row[1] in _SIF_KINDS and row[0] not in _SIF_KINDS for row in rows)
    return usual and min(widths) > 2 and (len(widths) > 1 or widths == {3})


def _is_adjacency_list(rows: list[list[str]]) -> bool:
    """Whether the cells after the second are names, in rows of any length or of mutual links."""
    neighbours = {row[0].rstrip(":"): row[1:] for row in rows}
    mentions = Counter(cell for row in rows for cell in row[1:]) + Counter(neighbours.keys())
    body = list(dropwhile(lambda row: all(mentions[cell] < 2 for cell in row), rows))  # titles
    if (widths := len(set(map(len, body)))) < 2:
        mutual = (x != y and x in neighbours.get(y, ()) for x in neighbours for y in neighbours[x])
        return max(map(len, rows)) > 2 and all(mutual)
    names = {cell.rstrip(":") for row in body for cell in row[:2]}
    known = [x in names and (widths > 2 or not is_number(x)) for row in body for x in row[2:]]
    leading = sum(mentions[row[0].rstrip(":")] > 1 for row in body)  # unlike an index
    return sum(known) > max(1, 0.6 * len(known)) and 2 * leading > len(body)


def _are_ends(first: list[str], second: list[str]) -> bool:
    """Whether two long rows hold much the same names, but seldom in the same column."""
    one, other = Column(first), Column(second)
    if not len(first) == len(second) > 5 or 2 * loops(one, other) > len(first):
        return False
    return overlap(one, other) > 0.2 and len({*first, *second}) > 3


def _is_metis(table: Table) -> bool:
    """It opens with its sizes and three flags for weights, and lists each edge at both its ends."""
    top = table.rows[0]
    if not 2 <= len(top) <= 4 or not all(cell.isdecimal() and len(cell) < 10 for cell in top):
        return False
    nodes, edges, flags, weights = [*map(int, top), *[0, 1][len(top) - 2 :]]
    cells = 2 * edges * (1 + flags % 10) + nodes * (flags // 10 % 10 * weights + flags // 100)
    widths = table.widths()
    below = sum(width * count for width, count in widths.items()) - len(top)
    return len(widths) > 1 and table.height - 1 <= nodes and below == cells
