"""GML. networkx's reader refuses repeated edges and accents, and takes 1e-05 for 1."""

import re
from collections import defaultdict
from dataclasses import replace

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable
from dynorc.io import limits
from dynorc.io.declarations import declared_edges, second_graph, unescaped
from dynorc.messages import shown

_TOKEN = re.compile(r'"[^"]*"|#[^\n]*|[\[\]\n"]|[^\s\[\]"]+')


def read_gml(text: str) -> EdgeTable:
    blocks = _blocks(text)
    for line, _ in blocks["/graph"][1:]:
        raise second_graph(line)
    arcs = any(graph.get("directed", "").lower() in ("1", "true") for _, graph in blocks["/graph"])
    nodes = [(n, x.get("id", ""), x.get("label", x.get("name"))) for n, x in blocks["/graph/node"]]
    edges = [
        (n, x.pop("source", ""), x.pop("target", ""), x, arcs) for n, x in blocks["/graph/edge"]
    ]
    return replace(declared_edges(nodes, edges, {}), usual_weight="value")


def _blocks(text: str) -> dict[str, list[tuple[int, dict[str, str]]]]:
    """The line and the values of each bracketed block, under the keys that lead to it."""
    blocks, opened = defaultdict(list), [("", 1, dict[str, str]())]
    key, line = None, 1
    for token in (match[0] for match in _TOKEN.finditer(text)):
        line += token.count("\n")
        if token[0] in "\n#":
            continue
        if key is None and token == "]" and opened[1:]:
            path, start, values = opened.pop()
            blocks[path].append((start, values))
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            key = token.lower() if token.lower() in ("id", "label", "source", "target") else token
            continue
        elif key is None or token in ("]", '"'):
            raise DynorcError(f"line {line}: {shown(token)} is out of place in GML")
        elif token == "[":
            limits.check(len(opened), limits.NESTING, "levels of nesting")
            opened.append((f"{opened[-1][0]}/{key.lower()}", line, {}))
        else:
            opened[-1][2][key] = unescaped(token.strip('"'))
        key = None
    if opened[1:]:
        raise DynorcError(f"the file is cut short: the [ on line {opened[-1][1]} is never closed")
    return blocks
