"""GraphML and GEXF. networkx's readers know no line numbers, and ignore default weights."""

import re
from typing import Any
from xml.etree.ElementTree import TreeBuilder
from xml.parsers import expat

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable
from dynorc.io.declarations import Edge, Values, declared_edges, second_graph

_ARCS = ("true", "1", "directed")


def declared_encoding(data: bytes) -> str | None:
    """What an XML declaration names, if not Unicode: editors change that and keep the name."""
    found = re.match(rb"\s*<\?xml[^>]*encoding=[\"'](?!(?i:utf))([\w-]+)", data)
    return found[1].decode() if found else None


def read_graphml(text: str) -> EdgeTable:
    root = _parse(text)
    for graph in root.findall("graph")[1:]:
        raise second_graph(graph.get("line"))
    for hyperedge in root.iter("hyperedge"):
        raise DynorcError(f"line {hyperedge.get('line')}: hyperedges cannot be read")
    names = {key.get("id"): key.get("attr.name", key.get("id")) for key in root.iter("key")}
    keys = [key for key in root.iter("key") if key.get("for", "all") in ("edge", "all")]
    defaults = {names[key.get("id")]: _text(x) for key in keys for x in key.findall("default")}

    def values(owner: Any) -> dict[str, str]:
        return {names.get(x.get("key"), x.get("key", "")): _text(x) for x in owner.findall("data")}

    def label(node: Any) -> str:
        drawn = node.findtext("data//NodeLabel", "").strip()  # by yEd
        return values(node).get("name") or values(node).get("label", drawn)

    numbered = all(re.fullmatch(r"n?\d+(::n\d+)*", x.get("id", "")) for x in root.iter("node"))
    nodes = [(x.get("line"), x.get("id", ""), label(x) * numbered) for x in root.iter("node")]
    arcs = any(graph.get("edgedefault") in _ARCS for graph in root.iter("graph"))
    edges = [_edge(x, values(x), x.get("directed"), arcs) for x in root.iter("edge")]
    table = declared_edges(nodes, edges, defaults)
    about = {name: x for graph in root.findall("graph") for name, x in values(graph).items()}
    if "time_unit" in about and "kappa" in table.columns:
        table.settings = about  # as `dynorc cluster` writes them
    return table


def read_gexf(text: str) -> EdgeTable:
    root = _parse(text)
    keys = root.findall(".//attributes[@class='edge']/attribute")
    names = {key.get("id"): key.get("title", key.get("id")) for key in keys}
    defaults = {names[key.get("id")]: _text(x) for key in keys for x in key.findall("default")}

    def values(edge: Any) -> dict[str, str]:
        found: dict[str, str] = {}
        for entry in edge.iter("attvalue"):
            key, value = entry.get("for", entry.get("id", "")), entry.get("value", "")
            if found.setdefault(names.get(key, key), value) != value:
                raise DynorcError(
                    f"line {entry.get('line')}: an edge's attribute changes over time"
                )
        return found | {name: value for name, value in edge.items() if name == "weight"}

    nodes = [(x.get("line"), x.get("id", ""), x.get("label")) for x in root.iter("node")]
    arcs = any(graph.get("defaultedgetype") in _ARCS for graph in root.iter("graph"))
    edges = [_edge(x, values(x), x.get("type"), arcs) for x in root.iter("edge")]
    return declared_edges(nodes, edges, {"weight": "1"} | defaults)


def _edge(element: Any, values: Values, kind: str | None, arcs: bool) -> Edge:
    ends = element.get("source", ""), element.get("target", "")
    return (
        element.get("line"),
        *ends,
        values,
        arcs if kind is None else kind.strip().lower() in _ARCS,
    )


def _text(element: Any) -> str:
    return (element.text or "").strip()


def _parse(text: str) -> Any:
    """The tree, with no prefixes on its tags, and with each element's "line" as an attribute."""
    if "<!ENTITY" in text:
        raise DynorcError("the file declares XML entities, which are not read")
    parser, tree = expat.ParserCreate("utf-8"), TreeBuilder()
    blank_lines = text.count("\n", 0, max(text.find("<"), 0))
    parser.StartElementHandler = lambda tag, attributes: tree.start(
        tag.rpartition(":")[2], attributes | {"line": blank_lines + parser.CurrentLineNumber}
    )
    parser.EndElementHandler, parser.CharacterDataHandler = tree.end, tree.data
    try:
        parser.Parse(text.lstrip().encode(errors="replace"), True)
    except expat.ExpatError as error:
        line, cause = blank_lines + error.lineno, expat.ErrorString(error.code)
        raise DynorcError(f"line {line}: the XML is damaged or cut short ({cause})") from None
    return tree.close()
