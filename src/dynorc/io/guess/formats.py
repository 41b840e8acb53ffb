"""Tell a file's format from its content, and refuse by name those that are not read."""

import re
from collections import Counter
from itertools import dropwhile

from dynorc.errors import DynorcError
from dynorc.graph.table import folded
from dynorc.io.guess.columns import all_differ
from dynorc.io.guess.ends import loops, overlap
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


def refuse_other_layouts(rows: list[list[str]]) -> None:
    """Rows that are no edges, but would pass for edges with weights."""
    if not any(row[1:] for row in rows):  # so many rows have one name that no separator was found
        rows = [re.split(r"[\s,;]+", row[0]) for row in rows]
    if _is_metis(rows):
        raise _not_read("a METIS file, which is an adjacency list")
    if len(rows) < 5 and not any(map(named_ends, rows)) and any(map(_are_ends, rows, rows[1:])):
        raise DynorcError("two rows hold the ends: transpose the table, so that a row is an edge")
    if all_differ([row[0] for row in rows], 1) and _is_adjacency_list(rows):
        raise _not_read("an adjacency list, with each node's neighbours on one line")


def _not_read(description: str) -> DynorcError:
    return DynorcError(f"this is {description}: save the network as a CSV edge list or GraphML")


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
    if not len(first) == len(second) > 5 or 2 * loops(first, second) > len(first):
        return False
    return overlap(set(first), set(second)) > 0.2 and len({*first, *second}) > 3


def _is_metis(rows: list[list[str]]) -> bool:
    """It opens with its sizes and three flags for weights, and lists each edge at both its ends."""
    top = rows[0]
    if not 2 <= len(top) <= 4 or not all(cell.isdecimal() and len(cell) < 10 for cell in top):
        return False
    nodes, edges, flags, weights = [*map(int, top), *[0, 1][len(top) - 2 :]]
    cells = 2 * edges * (1 + flags % 10) + nodes * (flags // 10 % 10 * weights + flags // 100)
    ragged = any(len(row) != len(top) for row in rows)
    return ragged and len(rows) - 1 <= nodes and sum(map(len, rows[1:])) == cells
