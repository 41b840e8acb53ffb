"""Graphs as other libraries hold them."""

import sys
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from dynorc.errors import DynorcError, warn
from dynorc.graph.network import Network, Weighting
from dynorc.graph.simplify import simplify
from dynorc.graph.table import EdgeTable, number_nodes
from dynorc.graph.weights import checked_teleport, weigh


def as_network(
    graph: Any,
    weighting: Weighting | None = None,
    directed: bool = False,
    teleport: float | None = None,
) -> Network:
    """Read a networkx graph, a SciPy sparse matrix or an edge DataFrame."""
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
        weight = None
    table = simplify(table, weight, length, directed=directed)
    network = weigh(table, weighting, teleport)
    if table.notes:
        warn("; ".join(table.notes))
    return network


def _edge_table(graph: Any, wanted: list[str]) -> EdgeTable:
    if sparse.issparse(graph):
        return from_matrix(graph)
    # A package that is not loaded cannot have made the input, and both are slow to import.
    if "networkx" in sys.modules and isinstance(graph, sys.modules["networkx"].Graph):
        return _from_networkx(graph)
    if "pandas" in sys.modules and isinstance(graph, sys.modules["pandas"].DataFrame):
        return _from_frame(graph, wanted)
    raise DynorcError(
        "the graph must be a networkx graph, a SciPy sparse matrix or a DataFrame of edges, not "
        f"{type(graph).__name__}; read a file with read_graph, or wrap an array in csr_array"
    )


def _from_networkx(graph: Any) -> EdgeTable:
    edges = list(graph.edges(data=True))
    names = dict.fromkeys(name for _, _, data in edges for name in data)
    return EdgeTable(
        *number_nodes((edge[0] for edge in edges), (edge[1] for edge in edges), graph),
        columns={name: [data.get(name) for _, _, data in edges] for name in names},
        notes=["the multigraph is read as a simple graph"] * graph.is_multigraph(),
        directed=graph.is_directed(),
    )


def from_matrix(matrix: Any) -> EdgeTable:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise DynorcError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    entries = sparse.coo_array(matrix, copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    pairs = np.column_stack([entries.row, entries.col]).astype(np.int32)
    return EdgeTable(tuple(range(matrix.shape[0])), pairs, {"weight": entries.data}, is_matrix=True)


def _from_frame(frame: Any, wanted: list[str]) -> EdgeTable:
    if not frame.columns.is_unique:
        raise DynorcError("the DataFrame has two columns of the same name")
    folded = {str(column).strip().lower(): column for column in frame.columns}
    if "weight" in folded and "weight" not in frame.columns and "weight" in wanted:
        frame = frame.rename(columns={folded["weight"]: "weight"})
    if {"source", "target"} <= folded.keys():
        ends = [folded["source"], folded["target"]]
    elif frame.shape[1] > 2 and frame.index.equals(frame.columns) and len(frame):
        raise DynorcError(
            "this DataFrame looks like an adjacency matrix: pass networkx.from_pandas_adjacency "
            "of it, or name its columns 'source' and 'target' if it lists edges"
        )
    else:
        ends = [column for column in frame.columns if column not in wanted]
    if len(ends) != 2:
        raise DynorcError(
            f"cannot tell the ends of the edges among the columns {list(frame.columns)}: name them "
            "'source' and 'target', and give any column of weights as weight="
        )
    if (blank := frame[ends].isna().any(axis=1)).any():
        raise DynorcError(f"row {blank.idxmax()!r} of the DataFrame lacks a node name")
    columns = {name: frame[name].to_numpy() for name in frame.columns if name not in ends}
    return EdgeTable(*number_nodes(*(frame[end].tolist() for end in ends)), columns)
