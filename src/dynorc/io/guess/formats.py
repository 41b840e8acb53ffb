"""Tell a file's format from its content, and refuse by name those that are not read."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import dropwhile

from dynorc.errors import DynorcError
from dynorc.graph.table import folded
from dynorc.io.cells import Table
from dynorc.io.numbers import is_number
from dynorc.io.sif import sif_rows

_NOT_READ_BYTES = {
    "an old or a locked Excel workbook": rb"\xd0\xcf\x11\xe0",
    "an HDF5 file, such as h5ad or MATLAB 7.3": rb"\x89HDF|MATLAB 7\.3",
    "a Parquet file": rb"PAR1\x15",
    "an Arrow or Feather file": rb"ARROW1\0|FEA1\0",
    "a Python pickle, which could run code": rb"\x80[\x02-\x05]",
    "an R data file": rb"RD[XA][23]\n|X\n\0\0\0",
    "an SQLite database": rb"SQLite format 3\0",
    "a graph-tool file": "\u26fe gt".encode(),
    "an archive (tar, 7-Zip, RAR or Zstandard) that must be unpacked": (
        rb".{257}ustar *\0|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd"
    ),
}
_OPENINGS = {
    "mtx": r"\A\s*%+ ?MatrixMarket",
    "graphml": r"\A\s*(?=<).*<(\w+:)?graphml\b",
    "gexf": r"\A\s*(?=<).*<(\w+:)?gexf\b",
    "pajek": r"^[ \t]*\*vertices\s+\d",
    "gml": r"\A(?![^\[]*graph\b[^{\[]*\{).*?(^|[\"\d] )[ \t]*graph\s*\[",
}
_NOT_READ = {
    "a web page (HTML), perhaps from a failed download": r"\A\s*(?=<).*<(!doctype html|html|body)",
    "an XGMML file": r"\A\s*(?=<).*xgmml",
    "an XML file that is neither GraphML nor GEXF": r"\A\s*<\?xml",
    "a JSON file": r"\A\s*(\{\s*\"[^\"\n]*\"\s*:|\[\s*[\[{])",
    "a Graphviz file": r"^[ \t]*(strict +)?(di)?graph( +(\w+|\"[^\"\n]*\"))?\s*\{(?!['}])",
    "a GDF file": r"\A\s*(node|edge)def>",
    "a DIMACS file": r"\A(c\b[^\n]*\n|\n)*p\s+(edges?|col|sp|max|min|asn|tw)\s+\d+\s+\d",
    "a UCINET DL file": r"\A\s*dl\b[\s,]+(n[rcm]?\s*(=\s*)?\d|format\b).*\b(data|labels) *:",
    "a NetDraw VNA file": r"^\*(node|tie) data\b",
    "a LEDA file": r"^LEDA\.GRAPH$",
    "an adjacency list, as networkx writes it": r"\A#[^\n]*\n# GMT \w{3} ",
    "a Tulip file": r"\A\s*\(tlp\b",
    "a graph6 or sparse6 file": r"\A>>(di)?(graph|sparse)6<<",
    "a Trivial Graph Format file": r"\A[01] +[^\d\s][^\n]*\n(\d+ [^\n]*\n)+#[ \t]*\n\d",
    "a Git LFS pointer, not the data that it stands for": r"\Aversion https://git-lfs",
    "a PDF document": r"\A%PDF-",
    "a KONECT bipartite list, whose two sides reuse the same numbers": r"\A% ?bip\b",
}
_SIF_KINDS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}  # Cytoscape's own
_SIF_TITLE = re.compile(r"(interaction|relation(ship)?|edge)?(type)?")


def refuse_binary(data: bytes) -> None:
    for description, opening in _NOT_READ_BYTES.items():
        if re.match(opening, data, re.DOTALL):
            raise _not_read(description)


def text_format(text: str, name: str) -> str | None:
    """The format that the text announces, or None for a table. Suffixes are often wrong."""
    start, flags = text[:20_000], re.IGNORECASE | re.MULTILINE | re.DOTALL
    for found, opening in _OPENINGS.items():
        if re.search(opening, start, flags):
            return found
    for description, opening in _NOT_READ.items():
        if re.search(opening, start, flags):
            raise _not_read(description)
    if len(text) > len(start):
        start = start.rpartition("\n")[0]
    if _is_lgl(start, ".lgl" in name.lower()[-8:]):
        raise _not_read("an LGL file")
    return "sif" if _is_sif(start, ".sif" in name.lower()[-8:]) else None


def refuse_neighbour_lists(table: Table) -> None:
    """A row of a node and its neighbours would pass for an edge with a weight."""
    if max(map(len, table.rows)) == 1:  # so many rows have one name that no separator was found
        table = replace(table, rows=[re.split(r"[\s,;]+", row[0]) for row in table.rows])
    rows = table.rows
    if _is_metis(rows):
        raise _not_read("a METIS file, which is an adjacency list")
    if max(map(len, rows)) < 3 or len({row[0] for row in rows}) < len(rows):
        return
    neighbours = {row[0].rstrip(":"): row[1:] for row in table.all_rows()}
    mentions = Counter(cell for row in rows for cell in row[1:]) + Counter(neighbours.keys())
    body = list(dropwhile(lambda row: all(mentions[cell] < 2 for cell in row), rows))  # titles
    if (widths := len({len(row) for row in body})) > 1:
        later = [cell for row in body for cell in row[2:]]
        names = {cell for row in body for cell in row[:2]}
        known = [cell in names and (widths > 2 or not is_number(cell)) for cell in later]
        leading = sum(mentions[row[0].rstrip(":")] > 1 for row in body)  # unlike an index
        found = sum(known) > max(1, 0.6 * len(known)) and 2 * leading > len(body)
    else:
        found = all(
            node != other and node in neighbours.get(other, ())
            for node, others in neighbours.items()
            for other in others
        )
    if found:
        raise _not_read("an adjacency list, with each node's neighbours on one line")


def _not_read(description: str) -> DynorcError:
    return DynorcError(f"this is {description}: save the network as a CSV edge list or GraphML")


def _is_lgl(text: str, named_so: bool) -> bool:
    """Each '# a' heads the neighbours of a, where an edge list would have a comment."""
    heads = re.findall(r"^# (\S+)[ \t]*\n(?!#)", text, re.MULTILINE)
    if len(heads) < 2 - named_so or not re.match(r"# \S+[ \t]*\n", text):
        return False
    rows = [line.split() for line in text.split("\n") if line.strip() and line[0] != "#"]
    if not all(len(row) <= 2 and all(map(is_number, row[1:])) for row in rows):
        return False
    many = 10 * len(heads) > len(rows) + 50
    return named_so or many or not {row[0] for row in rows}.isdisjoint(heads)


def _is_sif(text: str, named_so: bool) -> bool:
    """A SIF file with a header or with scores is an ordinary table."""
    rows = [row for row in sif_rows(text.replace('"', "")).rows if len(row) > 1]
    if not rows or min(map(len, rows)) < 3 and not (named_so and max(map(len, rows)) > 2):
        return False
    scored = all(len(row) > 3 and is_number(row[-1]) and not row[0].isdecimal() for row in rows)
    if scored or any("." in row[-1] and is_number(row[-1]) for row in rows):
        return False
    if named_so:
        title = folded(rows[0][1])
        headed = (
            title and _SIF_TITLE.fullmatch(title) and [x[1] for x in rows].count(rows[0][1]) == 1
        )
        return not headed and not all(is_number(row[1]) for row in rows)
    return all(row[1] in _SIF_KINDS and row[0] not in _SIF_KINDS for row in rows) and (
        len({len(row) for row in rows}) > 1 or len(rows[0]) == 3
    )


def _is_metis(rows: Sequence[Sequence[str]]) -> bool:
    """It opens with the numbers of nodes and edges, and lists each edge at both its ends."""
    return list(rows[0][:2]) == [str(len(rows) - 1), f"{sum(map(len, rows[1:])) / 2:.0f}"] and (
        len(rows[0]) == 2 and any(len(row) != 2 for row in rows)
    )
