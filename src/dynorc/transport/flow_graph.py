"""A connected graph laid out for the flow solver."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from dynorc.accelerate import kernel
from dynorc.graph import Floats, Indices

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
        """`lengths` has its nodes in the order of `core_first`. Each node's arcs will ascend."""
        inner = lengths[:core, :core]
        by_length = np.lexsort((inner.data, np.repeat(np.arange(core), np.diff(inner.indptr))))
        upward = sparse.tril(lengths, format="csr")[core:]
        return cls(
            inner.indptr.astype(np.uint32),
            inner.indices[by_length].astype(np.uint32),
            inner.data[by_length],
            upward.indices.astype(np.uint32),
            upward.data,
            bool(np.all(inner.data == 1)),
        )


def core_first(lengths: sparse.csr_array) -> tuple[Indices, int]:
    """An order of the nodes fit for `FlowGraph.of`, and the size of the core."""
    first, neighbour = lengths.indptr.astype(np.int64), lengths.indices.astype(np.int64)
    degree = np.diff(first)
    leaves = np.argsort(degree != 1, kind="stable").astype(np.int64)
    pendant = leaves[: _peel(first, neighbour, degree, leaves, int(np.sum(degree == 1)))]
    in_core = np.ones(lengths.shape[0], bool)
    in_core[pendant] = False
    banded = csgraph.reverse_cuthill_mckee(lengths, symmetric_mode=True)
    core = banded[in_core[banded]]
    # Loops over neighbours are predicted well when equal degrees come together.
    core = core[np.argsort(np.diff(lengths.indptr)[core], kind="stable")]
    return np.r_[core, pendant[::-1]].astype(np.int32), len(core)


@partial(kernel, _nrt=False)
def _peel(first: Any, neighbour: Any, degree: Any, leaves: Any, count: int) -> int:
    """Remove the `count` leaves, and those that this leaves, until none is left, or one node.

    Lists them in that order, and returns their number.
    """
    done = 0
    while done < count and done < len(degree) - 1:
        for arc in range(first[leaves[done]], first[leaves[done] + 1]):
            degree[neighbour[arc]] -= 1
            if degree[neighbour[arc]] == 1:
                leaves[count] = neighbour[arc]
                count += 1
        done += 1
    return done
