"""Pajek. networkx's reader merges vertices that share a label, and skips lists of neighbours."""

import re

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable
from dynorc.io import limits
from dynorc.io.declarations import Edge, Node, declared_edges, second_graph, unescaped
from dynorc.io.numbers import is_number, value_of
from dynorc.messages import shown

_WORD = re.compile(r'"([^"]*)"(?=\s|$)|(\S+)')
_EDGE_SECTIONS = ("*edges", "*links", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_VALUE_SECTIONS = ("*partition", "*vector", "*permutation", "*cluster")
_RELATION = re.compile(r"^[ \t]*(?:\*\w+[ \t]*:[ \t]*(\d+)|(\d+):[ \t])", re.MULTILINE)


def read_pajek(text: str) -> EdgeTable:
    nodes, edges, sections = list[Node](), list[Edge](), [""]
    size = first_mode = matrix_rows = 0
    for line, content in enumerate(text.split("\n"), 1):
        words, section = [quoted or bare for quoted, bare in _WORD.findall(content)], sections[-1]
        if not words or words[0].startswith(("%", "#")):
            continue
        if words[0].lower() == "*vertices" and section not in _VALUE_SECTIONS:
            if size:
                raise second_graph(line)
            size, first_mode = (int(x[:20]) if x.isdecimal() else 0 for x in [*words, "", ""][1:3])
            limits.check(size, limits.NODES, "nodes")
            first_mode *= first_mode < size  # the number of one kind of vertex, if there are two
            sections.append("*vertices")
        elif words[0].startswith("*") and words[0].lower() != "*vertices":
            sections.append(words[0].lower().partition(":")[0])
        elif section == "*vertices":
            nodes.append((line, words[0], unescaped("".join(words[1:2]))))
        elif section == "*matrix":
            # A two-mode matrix has a row for each vertex of one mode, and a column for the others.
            if len(words) != size - first_mode:
                raise DynorcError(f"line {line} does not have one entry for each vertex")
            row, matrix_rows = str(matrix_rows % (first_mode or size) + 1), matrix_rows + 1
            for column, entry in enumerate(words, first_mode + 1):
                if value_of(entry, ".") != 0:
                    edges.append((line, row, str(column), {"weight": entry}, not first_mode))
        elif section in _EDGE_SECTIONS:
            edges += _edges(section, words[words[0].endswith(":") :], line)  # after a relation
        elif section not in _VALUE_SECTIONS and size:
            raise DynorcError(f"line {line}: the section {shown(section)} cannot be read")
    if matrix_rows != (expected := sections.count("*matrix") * (first_mode or size)):
        raise DynorcError(f"*Matrix has {matrix_rows} rows, where {expected} are expected")
    if len(listed := {node[1] for node in nodes}) < size:  # a vertex needs no line of its own
        numbers = range(size) if "0" in listed else range(1, size + 1)
        nodes += [(0, number, None) for number in map(str, numbers) if number not in listed]
    table = declared_edges(nodes, edges, {"weight": "1"})
    table.is_matrix = [x for x in sections if x in _EDGE_SECTIONS] == ["*matrix"] and not first_mode
    if table.is_matrix or "*links" in sections:  # these have a direction only if the user says so
        table.directed = None
    if (relations := len({"".join(found) for found in _RELATION.findall(text)})) > 1:
        table.notes.append(f"joined {relations} relations")
    return table


def _edges(section: str, words: list[str], line: int) -> list[Edge]:
    arc, (source, target, third, *_) = section.startswith("*arcs"), [*words, "", "", ""]
    if section.endswith("list"):
        return [(line, source, target, {}, arc) for target in words[1:]]
    # Options for drawing come in pairs, such as c Blue, after the weight or in its place.
    weighted = is_number(third) or len(words) == 3 or third == "nan"
    return [(line, source, target, {"weight": third} if weighted else {}, arc)]
