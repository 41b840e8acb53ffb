"""Graphs as other libraries hold them."""

import re
import sys
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace
from itertools import chain, compress, islice
from operator import itemgetter
from typing import Any, cast

import numpy as np
from scipy import sparse

from dynorc.contexts import collector_paused
from dynorc.errors import DynorcError, warn
from dynorc.graph.frames import from_frame
from dynorc.graph.network import Network, Weighting
from dynorc.graph.simplify import as_floats, simplify
from dynorc.graph.table import EdgeTable, called_weight, from_matrix, lookalikes, number_nodes
from dynorc.graph.tensors import from_geometric, from_tensor, is_geometric, is_tensor
from dynorc.graph.weights import checked_teleport, weigh
from dynorc.messages import listed


def as_network(
    graph: Any,
    weighting: Weighting | None = None,
    directed: bool = False,
    teleport: float | None = None,
) -> Network:
    """Read another library's graph, an adjacency matrix, or a table or list of edges."""
    if not isinstance(directed, bool | np.bool_):
        raise DynorcError(f"directed must be True or False, not {directed!r}")
    if isinstance(graph, Network):
        chance = checked_teleport(teleport, graph.direction is not None)
        if graph.direction is None or teleport is None:
            return graph
        return replace(graph, direction=replace(graph.direction, teleport=chance))
    weighting = weighting or Weighting()
    weight, length = weighting.weight, weighting.length
    with collector_paused():
        table = edge_table(graph, [name for name in (weight, length) if name is not None])
    if weight == "weight" and weight not in table.columns:
        weight = _default_weight(table, length)
        length = weight if weight and length == "weight" else length
    table = simplify(table, weight, length, directed=bool(directed))
    network = weigh(table, weighting, teleport)
    if table.notes:
        warn("; ".join(table.notes))
    return network


def _default_weight(table: EdgeTable, length: str | None) -> str | None:
    """The attribute called weight in any spelling. Other numbers are never passed over silently."""
    if found := called_weight(table.columns):
        return found
    if unused := [x for x in table.columns if x != length and _has_numbers(table.columns[x])]:
        table.notes.append(
            f"read as unweighted, though the edges have numbers in {listed(map(str, unused))}: "
            f"give weight={unused[0]!r} to use them, or weight=None"
        )
    return None


def _has_numbers(cells: Iterable[Any]) -> bool:
    sample = islice((cell for cell in cells if cell is not None), 1000)
    return any(np.isfinite(as_floats([x]))[0] for x in sample if not isinstance(x, bool | np.bool_))


def edge_table(graph: Any, wanted: list[str]) -> EdgeTable:
    """The edges as the object lists them. `wanted` are the attributes of weights and lengths."""
    table = _listed_edges(graph, wanted)
    kinds = set(map(type, table.nodes))
    if kinds in ({int}, {str}):
        return table
    # A tensor of one number is hashed by its identity, so that each mention would be a new node.
    names = [x.item() if is_tensor(x) and x.ndim == 0 else x for x in cast(Any, table.nodes)]
    if missing := [name for name in names if _is_missing(name)]:
        raise DynorcError(f"a node is named {missing[0]!r}, which marks a missing value: drop it")
    nodes, positions = number_nodes(names, names)
    if len(nodes) < len(names):
        table.notes.append("tensors of one number were read as the nodes with those numbers")
    if len(kinds) > 1:
        table.notes += lookalikes(nodes)
    return replace(table, nodes=nodes, pairs=positions[:, 0][table.pairs])


def _listed_edges(graph: Any, wanted: list[str]) -> EdgeTable:
    if _is_instance(graph, "networkx", "Graph"):
        table = _from_networkx(graph)
        if wanted[:1] == ["weight"]:
            table.weight_title = str(graph.graph.get("weight_title", ""))  # from `read_graph`
        return replace(table, directed=graph.is_directed())
    if _is_instance(graph, "igraph", "Graph"):
        return _from_igraph(graph)
    if _is_instance(graph, "polars", "DataFrame") or hasattr(graph, "column_names"):  # pyarrow
        import pandas as pd

        titles = getattr(graph, "column_names", graph.columns)
        graph = pd.DataFrame({title: np.asarray(graph[title]) for title in titles})
    if _is_instance(graph, "pandas", "Series") and graph.index.nlevels > 1:
        table = from_frame(graph.to_frame(graph.name if graph.name in wanted else "weight"), wanted)
        return replace(table, weight_title=str(graph.name))
    if _is_instance(graph, "pandas", "DataFrame"):
        return from_frame(graph, wanted)
    if is_geometric(graph):
        return from_geometric(graph)
    if sparse.issparse(graph) or isinstance(graph, np.ndarray):
        return from_matrix(graph)
    if _is_instance(graph, "torch", "Tensor"):
        return from_tensor(graph)
    # A multigraph's view has each edge's key where a list of edges has its weight.
    if re.fullmatch(r"\w*MultiEdge\w*View", type(graph).__name__) and graph.keys:
        return _from_edges([(u, v, *data) for u, v, _, *data in graph])
    # networkx's view of its edges is both a set and a mapping.
    unfit = isinstance(graph, str | bytes | Mapping) and not isinstance(graph, Set)
    if isinstance(graph, Iterable) and not unfit:
        return _from_edges(list(graph))
    raise DynorcError(
        "the graph must be a networkx, igraph or PyTorch Geometric graph, an adjacency matrix, or "
        f"a table or list of edges, not {type(graph).__name__}; read a file with read_graph"
    )


def _is_instance(graph: Any, package: str, kind: str) -> bool:
    """A package that is not loaded cannot have made the input, so none needs importing."""
    return isinstance(graph, getattr(sys.modules.get(package), kind, ()))


def _is_missing(name: Any) -> bool:
    return name is None or _is_instance(name, "pandas.api.typing", "NAType") or name != name


def _from_networkx(graph: Any) -> EdgeTable:
    """In the order of `graph.edges`, whose own iterator takes several times as long."""
    if graph.is_multigraph():
        table = _from_records(list(iter(graph.edges(data=True))), graph)
        return replace(table, notes=["the multigraph is read as a simple graph"])
    position = {node: at for at, node in enumerate(graph)}
    adjacency = dict(graph.adjacency())
    neighbours = [adjacency[node] for node in position]
    tails = np.repeat(np.arange(len(position), dtype=np.int32), [len(x) for x in neighbours])
    heads = np.fromiter(map(position.__getitem__, chain.from_iterable(neighbours)), np.int32)
    kept = (tails <= heads) | graph.is_directed()
    records = compress(chain.from_iterable(x.values() for x in neighbours), kept.tolist())
    pairs = np.column_stack([tails[kept], heads[kept]])
    return EdgeTable(tuple(position), pairs, _as_columns(list(records)))


def _from_records(edges: list[Any], nodes: Iterable[Any] = ()) -> EdgeTable:
    ends = number_nodes(map(itemgetter(0), edges), map(itemgetter(1), edges), nodes)
    if all(len(edge) == 2 for edge in edges):
        return EdgeTable(*ends, {})
    thirds: list[Any] = [edge[2] if len(edge) == 3 else {} for edge in edges]
    if not any(issubclass(kind, Mapping) for kind in set(map(type, thirds))):
        return EdgeTable(*ends, {"weight": thirds})
    records = [x if type(x) is dict or isinstance(x, Mapping) else {"weight": x} for x in thirds]
    return EdgeTable(*ends, _as_columns(records))


def _as_columns(records: list[Any]) -> dict[str, Any]:
    names = dict.fromkeys(chain.from_iterable(records))
    return {name: [record.get(name) for record in records] for name in names}


def _from_igraph(graph: Any) -> EdgeTable:
    nodes, notes = tuple(range(graph.vcount())), []
    for attribute in [x for x in ("name", "_nx_name") if x in graph.vs.attributes()][:1]:
        names = tuple(graph.vs[attribute])
        if len(set(names) - {None}) == len(names):
            nodes = names
        else:
            notes.append("nodes are named by number, because a name is missing or shared")
    pairs = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int32).reshape(-1, 2)
    columns = {name: graph.es[name] for name in graph.es.attributes()}
    return EdgeTable(nodes, pairs, columns, notes=notes, directed=graph.is_directed())


def _from_edges(edges: list[Any]) -> EdgeTable:
    plain = set(map(type, edges)) <= {tuple, list} and set(map(len, edges)) <= {2, 3}
    records = edges if plain else [*map(_checked_edge, edges)]
    square = all(isinstance(edge, list) and len(edge) == len(edges) for edge in edges)
    if edges and square and all(row[at] == 0 for at, row in enumerate(edges)):
        raise DynorcError("a matrix or edges? Wrap a matrix in numpy.array, or make edges tuples")
    try:
        return _from_records(records)
    except TypeError as error:
        raise DynorcError(f"a node's name must be hashable ({error})") from None


def _checked_edge(edge: Any) -> Sequence[Any]:
    cells = edge.tolist() if is_tensor(edge) else edge
    is_edge = isinstance(cells, Sequence) and not isinstance(cells, str | bytes)
    if not is_edge or len(cells) not in (2, 3):
        raise DynorcError(
            f"a list of edges holds (u, v) or (u, v, weight), not {edge!r:.60}; "
            "wrap an adjacency matrix in numpy.array, and transpose two rows of ends"
        )
    return cells
