"""Adjacency matrices saved by NumPy, SciPy and MATLAB. Nothing is ever unpickled."""

import io
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable, from_matrix
from dynorc.io import limits
from dynorc.messages import listed, option, shown


def read_array(data: bytes, sheet: str | None) -> EdgeTable:
    try:
        arrays = dict(_arrays(_load(data)))
    except Exception as error:  # each loader passes on whatever its parsers raise
        cause = (
            "holds Python objects" if "pickle" in str(error) else f"is damaged or huge ({error})"
        )
        raise DynorcError(f"the saved array {cause}") from None
    square = [name for name, x in arrays.items() if x.ndim == 2 and x.shape[0] == x.shape[1] > 1]
    chosen = [sheet] if sheet is not None else square or list(arrays)
    if len(chosen) != 1 or chosen[0] not in arrays:
        raise DynorcError(f"choose a square matrix among {listed(arrays)} with {option('sheet')}")
    limits.check(max(arrays[chosen[0]].shape, default=0), limits.NODES, "nodes")
    edges = from_matrix(arrays[chosen[0]])
    notes = [f"array {shown(chosen[0])} of {len(arrays)}"] * (len(arrays) > 1)
    return replace(edges, nodes=tuple(map(str, edges.nodes)), notes=notes, weight_title=chosen[0])


def _load(data: bytes) -> Mapping[str, Any]:
    if data.startswith(b"MATLAB"):
        from scipy.io import loadmat

        return loadmat(io.BytesIO(data), simplify_cells=True)
    saved = np.load(io.BytesIO(data), allow_pickle=False)
    if isinstance(saved, np.ndarray):
        return {"matrix": saved}
    is_sparse = {"format", "shape", "data"} <= saved.keys()
    return {"matrix": sparse.load_npz(io.BytesIO(data))} if is_sparse else saved


def _arrays(contents: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each array by name, also those in a MATLAB structure such as SuiteSparse's Problem.A."""
    for name, value in contents.items():
        if isinstance(value, dict):
            yield from _arrays(value, f"{prefix}{name}.")
        elif sparse.issparse(value) or isinstance(value, np.ndarray):
            if hasattr(value, "check_format"):  # a wrong index would be followed into memory
                value.check_format(full_check=True)
            yield prefix + name, value
