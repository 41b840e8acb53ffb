"""A connected graph laid out for the flow solver."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from dynorc.accelerate import kernel
from dynorc.graph import Floats, Indices

_DENSE_NODES = 1000
Unsigned = NDArray[np.uint32]  # spares numba its check for negative indices
ONE = np.uint32(1)
signed: Any = np.int64  # to numba, int() of an unsigned number is still unsigned


class FlowGraph(NamedTuple):
    """The nodes of the 2-core come first, in CSR form. Each later node has an earlier parent.

    Flow through a pendant tree is forced, so the simplex works on the core alone.
    """

    first: Unsigned
    neighbour: Unsigned
    length: Floats
    pendant_parent: Unsigned
    pendant_length: Floats
    unit: bool  # every length in the core is 1

    @classmethod
    def of(cls, lengths: sparse.csr_array, core: int) -> "FlowGraph":
        inner = lengths[:core, :core]
        upward = sparse.tril(lengths, format="csr")[core:]
        return cls(
            inner.indptr.astype(np.uint32),
            inner.indices.astype(np.uint32),
            inner.data,
            upward.indices.astype(np.uint32),
            upward.data,
            bool(np.all(inner.data == 1)),
        )

    @classmethod
    def bipartite(cls, costs: Floats) -> "FlowGraph":
        """The rows of `costs`, and then its columns, as the nodes of a complete bipartite graph."""
        first, neighbour = _bipartite_arcs(*costs.shape)
        length = np.concatenate([costs.ravel(), costs.T.ravel()])
        return cls(first, neighbour, length, neighbour[:0], length[:0], False)


@kernel
def _bipartite_arcs(rows: int, columns: int) -> tuple[Unsigned, Unsigned]:
    first, neighbour = (
        np.zeros(rows + columns + 1, np.uint32),
        np.empty(2 * rows * columns, np.uint32),
    )
    for node in range(rows + columns):
        low, count = (rows, columns) if node < rows else (0, rows)
        first[node + 1] = first[node] + count
        for k in range(count):
            neighbour[first[node] + k] = low + k
    return first, neighbour


def without_detours(lengths: sparse.csr_array) -> sparse.csr_array:
    """Drop the edges that a path beats, where that pays: they never carry flow."""
    size = lengths.shape[0]
    if (
        size > _DENSE_NODES
        or lengths.nnz < size**2 / 10
        or lengths.data.max() <= 2 * lengths.data.min()
    ):
        return lengths
    arcs = lengths.tocoo()
    kept = arcs.data <= csgraph.floyd_warshall(lengths, directed=False)[arcs.row, arcs.col]
    return sparse.csr_array((arcs.data[kept], (arcs.row[kept], arcs.col[kept])), lengths.shape)


def core_first(lengths: sparse.csr_array) -> tuple[Indices, int]:
    """An order of the nodes fit for `FlowGraph.of`, and the size of the core."""
    pendant = _peel(lengths.indptr.astype(np.int64), lengths.indices.astype(np.int64))
    in_core = np.ones(lengths.shape[0], bool)
    in_core[pendant] = False
    banded = csgraph.reverse_cuthill_mckee(lengths, symmetric_mode=True)
    core = banded[in_core[banded]]
    # Loops over neighbours are predicted well when equal degrees come together.
    core = core[np.argsort(np.diff(lengths.indptr)[core], kind="stable")]
    return np.r_[core, pendant[::-1]].astype(np.int32), len(core)


@kernel
def _peel(first: Any, neighbour: Any) -> Any:
    """Remove leaves until none is left, or one node; return them in that order."""
    degree = first[1:] - first[:-1]
    leaves = [node for node in range(len(degree)) if degree[node] == 1]
    done = 0
    while done < min(len(leaves), len(degree) - 1):
        leaf = leaves[done]
        done += 1
        for other in neighbour[first[leaf] : first[leaf + 1]]:
            degree[other] -= 1
            if degree[other] == 1:
                leaves.append(other)
    return np.array(leaves[:done], np.int64)
