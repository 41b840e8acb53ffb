"""GML. networkx's reader refuses repeated edges and accents, and takes 1e-05 for 1."""

import html
import re
from collections.abc import Iterator

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable
from dynorc.io import limits
from dynorc.io.declarations import Declarations
from dynorc.messages import shown

_TOKEN = re.compile(r'"[^"]*"|#[^\n]*|[\[\]\n"]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&(#\d{1,7}|#x[0-9a-fA-F]{1,6}|\w+);")


def read_gml(text: str) -> EdgeTable:
    declared, graphs = Declarations(), 0
    for path, values, line in _blocks(text):
        if path == ["graph", "node"]:
            declared.add_node(values.get("id"), values.get("label", values.get("name")), line)
        elif path == ["graph", "edge"]:
            declared.add_edge(values.pop("source", None), values.pop("target", None), line, values)
        elif path == ["graph"]:
            declared.directed = values.get("directed") == "1"
            if (graphs := graphs + 1) > 1:
                raise DynorcError(f"line {line} begins a second graph: keep one in each file")
    edges = declared.edge_table()
    edges.usual_weight = "value"
    return edges


def _blocks(text: str) -> Iterator[tuple[list[str], dict[str, str], int]]:
    """Each bracketed block as it closes: the keys that lead to it, its values, and its line."""
    path: list[str] = []
    blocks: list[tuple[dict[str, str], int]] = [({}, 1)]
    key, line = None, 1
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token == "\n":
            line += 1
        elif token[0] == "#":
            continue
        elif key is None and token == "]" and path:
            yield path, *blocks.pop()
            path.pop()
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            key = token
        elif key is None or token in ("]", '"'):
            raise DynorcError(f"line {line}: {shown(token)} is out of place in GML")
        elif token == "[":
            path.append(key.lower())
            blocks.append(({}, line))
            limits.check(len(path), limits.NESTING, "levels of nesting")
            key = None
        else:
            line += token.count("\n")
            name = key.lower() if key.lower() in ("id", "label", "source", "target") else key
            blocks[-1][0][name] = _unquoted(token)
            key = None
    if path:
        raise DynorcError(f"the file is cut short: the [ on line {blocks[-1][1]} is never closed")


def _unquoted(token: str) -> str:
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token.strip('"'))
