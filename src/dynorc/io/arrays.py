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
from dynorc.io.options import Options
from dynorc.messages import listed, option, shown


def read_array(data: bytes, options: Options) -> EdgeTable:
    try:
        arrays = dict(_arrays(_load(data)))
    except MemoryError:
        raise DynorcError("the saved array is damaged, or too large for the memory here") from None
    except Exception as error:  # each loader passes on whatever its parsers raise
        pickled = "pickle" in str(error)
        cause = "holds Python objects, not numbers" if pickled else f"is damaged ({error})"
        raise DynorcError(f"the saved array {cause}") from None
    square = [name for name, x in arrays.items() if x.ndim == 2 and x.shape[0] == x.shape[1] > 1]
    chosen = [options.sheet] if options.sheet is not None else square or list(arrays)
    if len(chosen) != 1 or chosen[0] not in arrays:
        raise DynorcError(
            f"the file holds the arrays {listed(arrays)}: "
            f"choose the square adjacency matrix with {option('sheet')}"
        )
    matrix = arrays[chosen[0]]
    limits.check(max(matrix.shape, default=0), limits.NODES, "nodes")
    edges = from_matrix(matrix)
    if len(arrays) > 1:
        edges.notes.append(f"array {shown(chosen[0])} of {len(arrays)}")
    return replace(edges, nodes=tuple(map(str, edges.nodes)), weight_origin="the matrix's entries")


def _load(data: bytes) -> Mapping[str, Any]:
    if data.startswith(b"MATLAB"):
        from scipy.io import loadmat

        return loadmat(io.BytesIO(data), simplify_cells=True)
    saved = np.load(io.BytesIO(data), allow_pickle=False)
    if isinstance(saved, np.ndarray):
        return {"matrix": saved}
    if {"format", "shape", "data"} <= saved.keys():
        return {"matrix": sparse.load_npz(io.BytesIO(data))}
    return saved


def _arrays(contents: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each array by name, also those in a MATLAB structure such as SuiteSparse's Problem.A."""
    for name, value in contents.items():
        if isinstance(value, dict):
            yield from _arrays(value, f"{prefix}{name}.")
        elif sparse.issparse(value) or isinstance(value, np.ndarray):
            if hasattr(value, "check_format"):  # a wrong index would be followed into memory
                value.check_format(full_check=True)
            yield prefix + name, value
