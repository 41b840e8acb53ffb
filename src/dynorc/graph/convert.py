"""Graphs as other libraries hold them."""

import sys
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
from scipy import sparse

from dynorc.errors import DynorcError, warn
from dynorc.graph.network import Network, Weighting
from dynorc.graph.simplify import simplify
from dynorc.graph.table import EdgeTable, called_weight, folded, number_many_nodes, number_nodes
from dynorc.graph.weights import checked_teleport, weigh
from dynorc.messages import listed


def as_network(
    graph: Any,
    weighting: Weighting | None = None,
    directed: bool = False,
    teleport: float | None = None,
) -> Network:
    """Read a networkx or igraph graph, an adjacency matrix, or a DataFrame or list of edges."""
    if not isinstance(directed, bool | np.bool_):
        raise DynorcError(f"directed must be True or False, not {directed!r}")
    if isinstance(graph, Network):
        chance = checked_teleport(teleport, graph.direction is not None)
        if graph.direction is None or teleport is None:
            return graph
        return replace(graph, direction=replace(graph.direction, teleport=chance))
    weighting = weighting or Weighting()
    weight, length = weighting.weight, weighting.length
    table = _edge_table(graph, [name for name in (weight, length) if name is not None])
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
    firsts = {
        str(name): next((cell for cell in cells if cell is not None), None)
        for name, cells in table.columns.items()
        if name != length
    }
    if unused := [name for name, x in firsts.items() if isinstance(x, Real) and x is not bool(x)]:
        table.notes.append(
            f"read as unweighted, though the edges have numbers in {listed(unused)}: "
            f"give weight={unused[0]!r} to use them, or weight=None"
        )
    return None


def _edge_table(graph: Any, wanted: list[str]) -> EdgeTable:
    if sparse.issparse(graph) or isinstance(graph, np.ndarray):
        return from_matrix(graph)
    if _is_instance(graph, "networkx", "Graph"):
        return _from_networkx(graph)
    if _is_instance(graph, "igraph", "Graph"):
        return _from_igraph(graph)
    if _is_instance(graph, "pandas", "DataFrame"):
        return _from_frame(graph, wanted)
    # networkx's view of its edges is both a set and a mapping.
    if isinstance(graph, Set) or (
        isinstance(graph, Iterable) and not isinstance(graph, str | bytes | Mapping)
    ):
        return _from_edges(list(graph))
    raise DynorcError(
        "the graph must be a networkx or igraph graph, an adjacency matrix, or a DataFrame or list "
        f"of edges, not {type(graph).__name__}; read a file with read_graph"
    )


def _is_instance(graph: Any, package: str, kind: str) -> bool:
    """A package that is not loaded cannot have made the input, so none needs importing."""
    return isinstance(graph, getattr(sys.modules.get(package), kind, ()))


def _from_networkx(graph: Any) -> EdgeTable:
    table = _from_records(list(graph.edges(data=True)), graph)
    notes = ["the multigraph is read as a simple graph"] * graph.is_multigraph()
    return replace(table, notes=notes, directed=graph.is_directed())


def _from_records(edges: list[Any], nodes: Iterable[Any] = ()) -> EdgeTable:
    names = dict.fromkeys(name for _, _, data in edges for name in data)
    return EdgeTable(
        *number_nodes((edge[0] for edge in edges), (edge[1] for edge in edges), nodes),
        columns={name: [data.get(name) for _, _, data in edges] for name in names},
    )


def _from_igraph(graph: Any) -> EdgeTable:
    nodes, notes = tuple(range(graph.vcount())), []
    for attribute in [x for x in ("name", "_nx_name") if x in graph.vs.attributes()][:1]:
        names = tuple(graph.vs[attribute])
        if len(set(names) - {None}) == len(names):
            nodes = names
        else:
            notes.append("nodes are named by number, because a name is missing or shared")
    pairs = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2)
    columns = {name: graph.es[name] for name in graph.es.attributes()}
    return EdgeTable(nodes, pairs, columns, notes=notes, directed=graph.is_directed())


def _from_edges(edges: list[Any]) -> EdgeTable:
    records = []
    for edge in edges:
        cells = edge.tolist() if isinstance(edge, np.ndarray) else edge
        is_edge = isinstance(cells, Sequence) and not isinstance(cells, str | bytes)
        if not is_edge or len(cells) not in (2, 3) or any(x is None or x != x for x in cells[:2]):
            raise DynorcError(
                f"a list of edges holds (u, v) or (u, v, weight), not {edge!r:.60}; "
                "wrap an adjacency matrix in numpy.array"
            )
        data = cells[2] if cells[2:] else {}
        records.append((*cells[:2], data if isinstance(data, Mapping) else {"weight": data}))
    try:
        table = _from_records(records)
    except TypeError as error:
        raise DynorcError(f"a node's name must be hashable ({error})") from None
    if all(isinstance(edge, list) and len(edge) == len(edges) for edge in edges) and (
        edges and all(row[at] == 0 for at, row in enumerate(edges))
    ):
        raise DynorcError(
            "these rows may be an adjacency matrix or edges: "
            "wrap a matrix in numpy.array, or write each edge as a tuple"
        )
    return table


def from_matrix(matrix: Any) -> EdgeTable:
    """The entries of a dense or sparse adjacency matrix, row by row."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise DynorcError(
            f"an adjacency matrix must be square, not of shape {matrix.shape}; "
            "if its rows are edges, give them as a list or a table"
        )
    if sparse.issparse(matrix):
        rows = sparse.csr_array(matrix, copy=True)
        rows.sum_duplicates()
        entries = rows.tocoo()
        pairs, values = np.column_stack([entries.row, entries.col]), entries.data
    else:
        dense = np.asarray(np.ma.filled(matrix, 0))
        if dense.dtype.kind not in "biufcO":
            raise DynorcError(f"an adjacency matrix must hold numbers, not {dense.dtype}")
        pairs, values = np.argwhere(dense != 0), dense[dense != 0]
    pairs, kept = pairs.astype(np.int32), values != 0
    return EdgeTable(
        tuple(range(matrix.shape[0])),
        pairs[kept],
        {"weight": values[kept]},
        is_matrix=True,
        stored_zeros=pairs[~kept & (pairs[:, 0] != pairs[:, 1])],
    )


def _from_frame(frame: Any, wanted: list[str]) -> EdgeTable:
    if not frame.columns.is_unique:
        raise DynorcError("the DataFrame has two columns of the same name")
    titled = {folded(str(column)): column for column in frame.columns}
    if named := [x for x in (("source", "target"), ("from", "to")) if titled.keys() >= set(x)]:
        ends = [titled[title] for title in named[0]]
    elif frame.shape[1] > 2 and frame.index.equals(frame.columns) and len(frame):
        raise DynorcError(
            "this DataFrame looks like an adjacency matrix: pass networkx.from_pandas_adjacency "
            "of it, or name its columns 'source' and 'target' if it lists edges"
        )
    else:
        ends = [x for x in frame.columns if x not in wanted and not called_weight([x])]
    if len(ends) != 2:
        raise DynorcError(
            f"cannot tell the ends of the edges among the columns {list(frame.columns)}: name them "
            "'source' and 'target', and give any column of weights as weight="
        )
    if (blank := frame[ends].isna().any(axis=1)).any():
        raise DynorcError(f"row {blank.idxmax()!r} of the DataFrame lacks a node name")
    columns = {name: frame[name].to_numpy() for name in frame.columns if name not in ends}
    sources, targets = (frame[end].to_numpy() for end in ends)
    if sources.dtype == targets.dtype and sources.dtype.kind in "iu":
        return EdgeTable(*number_many_nodes(sources, targets), columns)
    return EdgeTable(*number_nodes(*(frame[end].tolist() for end in ends)), columns)
