"""Pajek. networkx's reader merges vertices that share a label, and skips lists of neighbours."""

import re

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable
from dynorc.io import limits
from dynorc.io.declarations import Declarations
from dynorc.io.numbers import is_number, value_of
from dynorc.messages import shown

_WORD = re.compile(r'"([^"]*)"(?=\s|$)|(\S+)')
_EDGE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


def read_pajek(text: str) -> EdgeTable:
    declared, section, size, matrix_row = Declarations(), "", None, 0
    sections: set[str] = set()
    for line, content in enumerate(text.split("\n"), 1):
        words = [quoted or bare for quoted, bare in _WORD.findall(content)]
        if not words or words[0].startswith(("%", "#")):
            continue
        if words[0].startswith("*"):
            if words[0].lower() in ("*partition", "*vector", "*permutation", "*cluster"):
                section = "*values"  # of the vertices, under a *Vertices line of their own
            elif section != "*values" or words[0].lower() != "*vertices":
                section, matrix_row = words[0].lower(), 0
            sections.add(section)
            if section == "*vertices":
                size = _vertex_count(words, size, line)
        elif section == "*vertices":
            declared.add_node(words[0], words[1] if words[1:] else None, line)
        elif section == "*matrix":
            matrix_row += 1
            if len(words) != size:
                raise DynorcError(f"line {line} does not have one entry for each vertex")
            for column, entry in enumerate(words, 1):
                if value_of(entry, ".") != 0:
                    declared.add_edge(str(matrix_row), str(column), line, {"weight": entry}, True)
        elif section in _EDGE_SECTIONS:
            _add_edges(declared, section, words, line)
        elif section != "*values" and size is not None:
            raise DynorcError(f"line {line}: the section {shown(section)} cannot be read")
    first = 0 if "0" in declared.labels else 1
    if len(declared.labels) < (size or 0):  # a vertex needs no line of its own
        numbers = map(str, range(first, first + (size or 0)))
        declared.labels = {number: number for number in numbers} | declared.labels
    edges = declared.edge_table({"weight": "1"})
    if sections & {*_EDGE_SECTIONS} == {"*matrix"}:
        edges.is_matrix, edges.directed = True, None
    return edges


def _vertex_count(words: list[str], earlier: int | None, line: int) -> int:
    if earlier is not None:
        raise DynorcError(f"line {line} begins a second graph: keep one in each file")
    if len(words) < 2 or not words[1].isdecimal():
        raise DynorcError(f"line {line}: *Vertices must be followed by their number")
    size = int(words[1][:20])
    limits.check(size, limits.NODES, "nodes")
    return size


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
