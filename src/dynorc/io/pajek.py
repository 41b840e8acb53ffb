"""Pajek. networkx's reader merges vertices that share a label, and skips lists of neighbours."""

import re

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable
from dynorc.io import limits
from dynorc.io.declarations import Declarations
from dynorc.io.numbers import is_number, value_of
from dynorc.messages import shown

_WORD = re.compile(r'"([^"]*)"(?=\s|$)|(\S+)')
_EDGE_SECTIONS = ("*edges", "*links", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_RELATION = re.compile(r"^[ \t]*(?:\*\w+[ \t]*:[ \t]*(\d+)|(\d+):[ \t])", re.MULTILINE)


def read_pajek(text: str) -> EdgeTable:
    declared, sections, section = Declarations(), [], ""
    size, first_mode, matrix_rows = None, 0, 0
    for line, content in enumerate(text.split("\n"), 1):
        words = [quoted or bare for quoted, bare in _WORD.findall(content)]
        if not words or words[0].startswith(("%", "#")):
            continue
        if words[0].startswith("*"):
            if words[0].lower() in ("*partition", "*vector", "*permutation", "*cluster"):
                section = "*values"  # of the vertices, under a *Vertices line of their own
            elif section != "*values" or words[0].lower() != "*vertices":
                section = words[0].lower().partition(":")[0]
            sections.append(section)
            if section == "*vertices":
                size, first_mode = _vertex_counts(words, size, line)
        elif section == "*vertices":
            declared.add_node(words[0], words[1] if words[1:] else None, line)
        elif section == "*matrix":
            # A two-mode matrix has a row for each vertex of one mode, and a column for the others.
            if not size or len(words) != size - first_mode:
                raise DynorcError(f"line {line} does not have one entry for each vertex")
            row = str(matrix_rows % (first_mode or size) + 1)
            matrix_rows += 1
            for column, entry in enumerate(words, first_mode + 1):
                if value_of(entry, ".") != 0:
                    declared.add_edge(row, str(column), line, {"weight": entry}, not first_mode)
        elif section in _EDGE_SECTIONS:
            _add_edges(declared, section, words, line)
        elif section != "*values" and size is not None:
            raise DynorcError(f"line {line}: the section {shown(section)} cannot be read")
    if matrix_rows != (expected := sections.count("*matrix") * (first_mode or size or 0)):
        raise DynorcError(f"*Matrix has {matrix_rows} rows, where {expected} are expected")
    first = 0 if "0" in declared.labels else 1
    if len(declared.labels) < (size or 0):  # a vertex needs no line of its own
        numbers = map(str, range(first, first + (size or 0)))
        declared.labels = {number: number for number in numbers} | declared.labels
    edges = declared.edge_table({"weight": "1"})
    if [x for x in sections if x in _EDGE_SECTIONS] == ["*matrix"] and not first_mode:
        edges.is_matrix, edges.directed = True, None
    elif "*links" in sections:  # Infomap's links have a direction only if the user says so
        edges.directed = None
    if (relations := len({"".join(found) for found in _RELATION.findall(text)})) > 1:
        edges.notes.append(f"joined {relations} relations")
    return edges


def _vertex_counts(words: list[str], earlier: int | None, line: int) -> tuple[int, int]:
    """The number of vertices, and how many are of the first mode in a two-mode network."""
    if earlier is not None:
        raise DynorcError(f"line {line} begins a second graph: keep one in each file")
    if len(words) < 2 or not words[1].isdecimal():
        raise DynorcError(f"line {line}: *Vertices must be followed by their number")
    size, first_mode = (int(x[:20]) if x.isdecimal() else 0 for x in [*words, ""][1:3])
    limits.check(size, limits.NODES, "nodes")
    return size, first_mode if first_mode < size else 0


def _add_edges(declared: Declarations, section: str, words: list[str], line: int) -> None:
    arc = section.startswith("*arcs")
    if words[0].endswith(":"):  # the number of a relation
        del words[0]
    if section.endswith("list"):
        for target in words[1:]:
            declared.add_edge(words[0], target, line, {}, arc)
        return
    source, target, *rest = [*words, "", ""]
    # Options for drawing come in pairs, such as c Blue, after the weight or in its place.
    weighted = is_number(rest[0] if rest else "") or len(words) == 3 or words[2:3] == ["nan"]
    declared.add_edge(source, target, line, {"weight": rest[0]} if weighted else {}, arc)
