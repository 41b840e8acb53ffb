"""Turn any accepted graph input into one checked, undirected `Network`."""

import sys
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from dynorc.errors import DynorcError, warn

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]

_SMALLEST = np.finfo(np.float64).tiny
_LONGEST_DISTANCE = -np.log(_SMALLEST)


@dataclass(frozen=True)
class Weighting:
    """Which attributes of the edges give their similarities and lengths, and how."""

    weight: str | None = "weight"
    weight_as: str = "similarity"
    length: str | None = None

    def __post_init__(self) -> None:
        if self.weight_as not in ("similarity", "distance"):
            raise DynorcError(
                f"weight_as must be 'similarity' or 'distance', not {self.weight_as!r}"
            )


@dataclass(frozen=True, eq=False)
class Network:
    """A simple undirected graph. Row k of `edges` holds two positions in `nodes`."""

    nodes: tuple[Hashable, ...]
    edges: Indices
    weight: Floats  # as the user gave it; 1 in an unweighted graph
    similarity: Floats  # drives the diffusion; 0 only beside a separate length
    length: Floats  # the cost of transport
    weighting: Weighting = Weighting()

    @cached_property
    def position(self) -> dict[Hashable, int]:
        """Each node's position in `nodes`."""
        return {name: index for index, name in enumerate(self.nodes)}

    def matrix(self, values: Floats) -> sparse.csr_array:
        """The symmetric matrix that holds one value per edge; zeros are left out."""
        kept = values != 0
        tails, heads = self.edges[kept].T
        return sparse.csr_array(
            (np.tile(values[kept], 2), (np.r_[tails, heads], np.r_[heads, tails])),
            shape=(len(self.nodes), len(self.nodes)),
        )

    def named(self, pairs: Indices) -> list[tuple[Hashable, Hashable]]:
        """Pairs of positions, as pairs of the user's names."""
        return [(self.nodes[tail], self.nodes[head]) for tail, head in pairs.tolist()]

    def locate(self, node: Hashable) -> int:
        """The position of a node that the user named."""
        try:
            return self.position[node]
        except (KeyError, TypeError):
            raise DynorcError(f"the graph has no node {node!r}") from None


@dataclass(frozen=True)
class _Listing:
    """Edges as the input lists them: loops, repeats and directions included."""

    nodes: tuple[Hashable, ...]
    pairs: Indices
    columns: dict[str, Sequence[Any]]  # the requested attributes that are present
    attributes: list[str]  # every attribute present, for error messages
    caveat: str | None = None

    def describe(self, row: int) -> str:
        tail, head = self.pairs[row]
        return f"{self.nodes[tail]!r}-{self.nodes[head]!r}"


def as_network(graph: Any, weighting: Weighting | None = None) -> Network:
    """Read a networkx graph, a SciPy sparse matrix or an edge DataFrame."""
    if isinstance(graph, Network):
        return graph
    weighting = weighting or Weighting()
    weight, weight_as, length = weighting.weight, weighting.weight_as, weighting.length
    listing = _list_edges(graph, [name for name in (weight, length) if name is not None])
    if not len(listing.pairs):
        raise DynorcError("the graph is empty: it has no edges")
    unweighted = weight is None or (weight == "weight" and weight not in listing.columns)
    weights = np.ones(len(listing.pairs)) if unweighted else _numbers(listing, str(weight))
    lengths = weights if length is None else _numbers(listing, length)

    rows = _distinct_rows(listing, weights, lengths)
    if weight_as == "similarity" and (length is None or length == weight):
        if zeros := int(np.sum(weights[rows] == 0)):
            warn(f"dropped {zeros} edge(s) of weight 0: a similarity of zero is no edge")
        rows = rows[weights[rows] > 0]
    if not len(rows):
        raise DynorcError("the graph is empty: it has no edges but self-loops or zero weights")

    weights, lengths = weights[rows], lengths[rows]
    similarity = weights
    if weight_as == "distance":
        if weights.max() > _LONGEST_DISTANCE:
            raise DynorcError(
                f"exp(-distance) underflows on edge {listing.describe(rows[weights.argmax()])}, "
                f"of distance {weights.max():g}: give the distances in a larger unit, "
                f"so that none exceeds {int(_LONGEST_DISTANCE)}"
            )
        similarity = np.exp(-weights)
    elif length is None:
        with np.errstate(over="ignore"):
            lengths = 1 / weights
    if lengths.min() == 0:
        raise DynorcError(
            f"edge {listing.describe(rows[lengths.argmin()])} has length 0, so its curvature is "
            "undefined: merge the two nodes, or give the edge a positive length"
        )
    if not similarity.any():
        raise DynorcError("every similarity is 0, so nothing diffuses")
    for values in (lengths, similarity[similarity > 0]):
        if not np.isfinite(values).all() or values.min() / values.max() < 1e3 * _SMALLEST:
            raise DynorcError(
                "the weights underflow in double precision: rescale them, or drop the weakest edges"
            )
    return Network(listing.nodes, listing.pairs[rows], weights, similarity, lengths, weighting)


def _list_edges(graph: Any, wanted: list[str]) -> _Listing:
    if sparse.issparse(graph):
        return _list_matrix(graph)
    # A package that is not loaded cannot have made the input, and both are slow to import.
    if "networkx" in sys.modules and isinstance(graph, sys.modules["networkx"].Graph):
        return _list_networkx(graph, wanted)
    if "pandas" in sys.modules and isinstance(graph, sys.modules["pandas"].DataFrame):
        return _list_frame(graph, wanted)
    raise DynorcError(
        "the graph must be a networkx graph, a SciPy sparse matrix or a DataFrame of edges, not "
        f"{type(graph).__name__}; read a file with read_graph, or wrap an array in csr_array"
    )


def _list_networkx(graph: Any, wanted: list[str]) -> _Listing:
    position = {name: index for index, name in enumerate(graph)}
    edges = list(graph.edges(data=True))
    pairs = np.array([(position[tail], position[head]) for tail, head, _ in edges], np.int32)
    present = set().union(*(data for _, _, data in edges))
    columns: dict[str, Sequence[Any]] = {
        name: [data.get(name) for _, _, data in edges] for name in wanted if name in present
    }
    caveat = None
    if graph.is_directed():
        caveat = "the directed graph is read as undirected"
    elif graph.is_multigraph():
        caveat = "the multigraph is read as a simple undirected graph: repeated edges count once"
    return _Listing(tuple(graph), pairs, columns, sorted(map(str, present)), caveat)


def _list_matrix(matrix: Any) -> _Listing:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise DynorcError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    entries = sparse.coo_array(matrix, copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    caveat = None
    if (entries.tocsr() != entries.T.tocsr()).nnz:
        caveat = "the matrix is not symmetric: the directed graph is read as undirected"
    else:
        entries = sparse.triu(entries, format="coo")
    pairs = np.column_stack([entries.row, entries.col]).astype(np.int32)
    nodes = tuple(range(matrix.shape[0]))
    return _Listing(nodes, pairs, {"weight": entries.data}, ["weight"], caveat)


def _list_frame(frame: Any, wanted: list[str]) -> _Listing:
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
    position: dict[Hashable, int] = {}
    pairs = [
        [position.setdefault(name, len(position)) for name in pair]
        for pair in zip(frame[ends[0]].tolist(), frame[ends[1]].tolist(), strict=True)
    ]
    columns = {name: frame[name].tolist() for name in wanted if name in frame.columns}
    others = [str(column) for column in frame.columns if column not in ends]
    return _Listing(tuple(position), np.array(pairs, np.int32), columns, others)


def _numbers(listing: _Listing, attribute: str) -> Floats:
    if attribute not in listing.columns:
        known = ", ".join(listing.attributes) or "none"
        raise DynorcError(f"unknown edge attribute {attribute!r}; the edges have: {known}")
    values = np.empty(len(listing.pairs))
    for row, value in enumerate(listing.columns[attribute]):
        try:
            values[row] = float(complex(value) if isinstance(value, complex) else value)  # type: ignore[arg-type]
        except (TypeError, ValueError, OverflowError):
            fault = "is missing" if value is None else f"is not a number: {value!r}"
            raise DynorcError(f"{attribute!r} of edge {listing.describe(row)} {fault}") from None
    for fault, faulty in (
        ("NaN", np.isnan(values)),
        ("infinite", np.isinf(values)),
        ("negative", values < 0),
    ):
        if faulty.any():
            raise DynorcError(
                f"{attribute!r} of edge {listing.describe(int(faulty.argmax()))} is {fault}: "
                "weights and lengths must be finite and not negative (weight=None ignores weights)"
            )
    return values


def _distinct_rows(listing: _Listing, weights: Floats, lengths: Floats) -> NDArray[np.intp]:
    """The first row of each pair of distinct nodes, in the input's order."""
    low, high = np.sort(listing.pairs, axis=1).astype(np.int64).T
    rows = np.flatnonzero(low != high)
    keys = (low * len(listing.nodes) + high)[rows]
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    originals = rows[first][group]
    for values in (weights, lengths):
        conflicts = np.flatnonzero(~np.isclose(values[rows], values[originals], 1e-12, 0))
        if len(conflicts):
            repeat, original = rows[conflicts[0]], originals[conflicts[0]]
            raise DynorcError(
                f"edge {listing.describe(original)} has two conflicting weights, "
                f"{float(values[original])} and {float(values[repeat])}: merge them into one first"
            )
    if listing.caveat:
        warn(listing.caveat)
    elif len(first) < len(rows):
        warn(f"{len(rows) - len(first)} repeated edge(s) count once: the graph is undirected")
    if len(rows) < len(low):
        warn(f"dropped {len(low) - len(rows)} self-loop(s)")
    return np.sort(rows[first])
