"""GraphML and GEXF. networkx's readers know no line numbers, and ignore default weights."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable
from dynorc.io import limits
from dynorc.io.declarations import Declarations

_ARC: dict[str | None, bool] = {"true": True, "directed": True}
_ARC |= dict.fromkeys(["false", "undirected", "mutual"], False)


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str]
    line: int
    text: list[str] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)  # gathered from the elements inside


def read_graphml(text: str) -> EdgeTable:
    declared, defaults, about = Declarations(), {}, dict[str, str]()
    names: dict[str | None, str] = {}

    def visit(element: _Element, parents: list[_Element]) -> None:
        get, owner = element.attributes.get, parents[-1]
        if element.tag in ("data", "default"):
            owner.values[names.get(get("key"), get("key", ""))] = "".join(element.text).strip()
        elif element.tag == "key":
            names[get("id")] = name = get("attr.name", get("id", ""))
            if get("for", "all") in ("edge", "all") and "" in element.values:
                defaults[name] = element.values[""]
        elif element.tag == "NodeLabel" and (nodes := [x for x in parents if x.tag == "node"]):
            nodes[-1].values.setdefault("label", "".join(element.text).strip())  # from yEd
        elif element.tag == "node":
            label = element.values.get("name") or element.values.get("label")
            declared.add_node(get("id"), label, element.line)
        elif element.tag == "edge":
            declared.add_edge(
                get("source"),
                get("target"),
                element.line,
                element.values,
                _ARC.get(get("directed")),
            )
        elif element.tag == "hyperedge":
            raise DynorcError(f"line {element.line}: hyperedges cannot be read")
        elif element.tag == "graph":
            declared.directed |= get("edgedefault") == "directed"
            if owner.tag == "graphml" and "graph" in owner.values:
                raise DynorcError(
                    f"line {element.line} begins a second graph: keep one in each file"
                )
            owner.values["graph"] = get("id", "")
            about.update(element.values)

    _walk(text, visit)
    if not all(re.fullmatch(r"n?\d+(::n\d+)*", identifier) for identifier in declared.labels):
        declared.labels = {name: name for name in declared.labels}  # the ids are names already
    edges = declared.edge_table(defaults)
    if "time_unit" in about and "kappa" in edges.columns:  # as `dynorc cluster` writes it
        edges.settings = about
    return edges


def read_gexf(text: str) -> EdgeTable:
    declared, defaults = Declarations(), {"weight": "1"}
    names: dict[str | None, str] = {}

    def visit(element: _Element, parents: list[_Element]) -> None:
        get, owner = element.attributes.get, parents[-1]
        if element.tag == "default":
            owner.values[""] = "".join(element.text).strip()
        elif element.tag == "attribute" and owner.attributes.get("class") == "edge":
            names[get("id")] = name = get("title", get("id", ""))
            if "" in element.values:
                defaults[name] = element.values[""]
        elif element.tag == "attvalue" and len(parents) > 1 and parents[-2].tag == "edge":
            key = get("for", get("id", ""))
            name = names.get(key, key)
            if parents[-2].values.setdefault(name, get("value", "")) != get("value", ""):
                raise DynorcError(f"line {element.line}: an edge's attribute changes over time")
        elif element.tag == "node":
            declared.add_node(get("id"), get("label"), element.line)
        elif element.tag == "edge":
            if "weight" in element.attributes:
                element.values["weight"] = element.attributes["weight"]
            declared.add_edge(
                get("source"), get("target"), element.line, element.values, _ARC.get(get("type"))
            )
        elif element.tag == "graph":
            declared.directed |= get("defaultedgetype") == "directed"

    _walk(text, visit)
    return declared.edge_table(defaults)


def _walk(text: str, visit: Callable[[_Element, list[_Element]], None]) -> None:
    """Visit each element as it closes, with those that enclose it."""
    parser = expat.ParserCreate("utf-8")
    stack = [_Element("", {}, 0)]
    blank_lines = text.count("\n", 0, max(text.find("<"), 0))

    def start(tag: str, attributes: dict[str, str]) -> None:
        limits.check(len(stack), limits.NESTING, "levels of nesting")
        line = blank_lines + parser.CurrentLineNumber
        stack.append(_Element(tag.rpartition(":")[2], attributes, line))

    def refuse_entity(*_: object) -> None:
        raise DynorcError("the file declares XML entities, which are not read")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: visit(stack.pop(), stack)
    parser.CharacterDataHandler = lambda characters: stack[-1].text.append(characters)
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(text.lstrip().encode(errors="replace"), True)
    except expat.ExpatError as error:
        raise DynorcError(
            f"line {blank_lines + error.lineno}: the XML is damaged or cut short "
            f"({expat.ErrorString(error.code)})"
        ) from None
