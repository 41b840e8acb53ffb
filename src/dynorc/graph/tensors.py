"""PyTorch's tensors and PyTorch Geometric's graphs. Neither package is imported."""

from typing import Any

import numpy as np
from scipy import sparse

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable, from_matrix
from dynorc.memory import require_memory
from dynorc.messages import listed


def is_tensor(value: Any) -> bool:
    return hasattr(value, "ndim") and not isinstance(value, np.generic)


def is_torch(value: Any) -> bool:
    return is_tensor(value) and hasattr(value, "numpy")


def is_edge_index(value: Any) -> bool:
    """Whether an array has two rows of ends. A plain one of two by two may as well be two pairs."""
    shape = tuple(getattr(value, "shape", ()))
    return hasattr(value, "sparse_size") or (len(shape) == 2 and shape[0] == 2 != shape[1])


def is_geometric(graph: Any) -> bool:
    packages = {kind.__module__.partition(".")[0] for kind in type(graph).__mro__}
    return not is_tensor(graph) and ("torch_geometric" in packages or hasattr(graph, "edge_index"))


def as_array(tensor: Any) -> Any:
    if not is_torch(tensor):
        return np.asarray(tensor)
    if hasattr(tensor, "as_tensor"):  # an EdgeIndex
        tensor = tensor.as_tensor()
    narrow = tensor.is_floating_point() and tensor.element_size() < 4  # NumPy has no bfloat16
    return (tensor.float() if narrow else tensor).numpy(force=True)


def from_tensor(tensor: Any) -> EdgeTable:
    """An adjacency matrix, dense or sparse, or two rows of ends."""
    if str(tensor.layout) != "torch.strided":
        entries = tensor.detach().to_sparse_coo().coalesce()
        if tensor.ndim == entries.sparse_dim() == 2:
            ends, values = as_array(entries.indices()), as_array(entries.values())
            if "bs" in str(tensor.layout):  # blocks store zeros that nobody wrote
                ends, values = ends[:, values != 0], values[values != 0]
            return from_matrix(sparse.coo_array((values, tuple(ends)), tuple(tensor.shape)))
        tensor = entries.to_dense()
    if not is_edge_index(tensor) or tensor.is_floating_point():
        return from_matrix(as_array(tensor))
    sizes = {size for size in getattr(tensor, "sparse_size", tuple)() if size is not None}
    if len(sizes) > 1:
        raise DynorcError("the EdgeIndex joins two sets of nodes: number them as one")
    return _from_edge_index(as_array(tensor), max(sizes, default=None))


def from_geometric(data: Any) -> EdgeTable:
    """PyTorch Geometric lists an undirected edge in both directions, as a sparse matrix does."""
    if hasattr(data, "indices") and hasattr(data, "len"):  # its own edge_index joins all graphs'
        if len(data) != 1:
            raise DynorcError(
                f"the dataset has {len(data):,} graphs: give one, as dataset[0], or give it to "
                "batch_curvature"
            )
        return from_geometric(data[0])
    if kinds := getattr(data, "edge_types", None):
        if len(kinds) > 1 or len(data.node_types) > 1:
            raise DynorcError(
                f"the HeteroData has the kinds of edge {listed(map('-'.join, kinds))}: join them "
                "with data.to_homogeneous(), after data.edge_type_subgraph to choose some"
            )
        return _from_attributes(data[kinds[0]], data.num_nodes)
    if getattr(data, "is_bipartite", bool)():
        raise DynorcError("these edges join two kinds of node: give data.to_homogeneous()")
    return _from_attributes(data, getattr(data, "num_nodes", None))


def _from_attributes(data: Any, size: int | None) -> EdgeTable:
    if getattr(data, "edge_index", None) is None and is_tensor(getattr(data, "adj_t", None)):
        return from_tensor(data.adj_t.t())
    table = _from_edge_index(as_array(getattr(data, "edge_index", None)), size)
    count = len(table.pairs)
    table.columns = {
        name: as_array(values).ravel()
        for name, values in data.to_dict().items()
        if is_tensor(values) and tuple(values.shape) in [(count,), (count, 1)]
        if name.startswith(("edge", "weight")) or count != size
    }
    if "edge_weight" in table.columns:
        table.columns.setdefault("weight", table.columns["edge_weight"])
    return table


def _from_edge_index(ends: Any, size: int | None) -> EdgeTable:
    if ends.ndim == 2 and len(ends) == 2 and ends.dtype.kind in "iu":
        largest = int(ends.max(initial=-1))
        size = largest + 1 if size is None else size
        if ends.min(initial=0) >= 0 and largest < size:
            require_memory(50 * size, f"a graph of {size:,} nodes", "number the nodes from 0")
            return EdgeTable(tuple(range(size)), ends.T.astype(np.int32, "C"), {}, is_matrix=True)
    raise DynorcError("edge_index must have two rows, of numbers from 0 to num_nodes - 1")
