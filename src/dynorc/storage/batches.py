"""What is stored of a batch: the entries of its curvatures, each joined over all the graphs."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from dynorc.storage.curvatures import curvature_fields


def pack_batch(packed: Mapping[Hashable, dict[str, Any]]) -> dict[str, Any]:
    """From each graph's `pack_curvature`. An array gives way to its shape, and joins its like."""
    graphs = []
    arrays: dict[str, list[Any]] = {}
    for entries in packed.values():
        shapes = {name: x.shape for name, x in entries.items() if isinstance(x, np.ndarray)}
        graphs.append(entries | shapes)
        for name in shapes:
            arrays.setdefault(name, []).append(entries[name].ravel())
    joined = {name: np.concatenate(parts) for name, parts in arrays.items()}
    return {"keys": list(packed), "graphs": graphs, **joined}


def batch_fields(contents: Mapping[str, Any]) -> dict[Hashable, dict[str, Any]]:
    rest, fields = {name: x for name, x in contents.items() if isinstance(x, np.ndarray)}, {}
    for key, entries in zip(contents["keys"], contents["graphs"], strict=True):
        for name, values in rest.items():
            if (shape := entries.get(name)) is not None:
                size = int(np.prod(shape))
                entries[name], rest[name] = values[:size].reshape(shape), values[size:]
        fields[key] = curvature_fields(entries)
    if not 0 < len(fields) == len(contents["keys"]) or any(map(len, rest.values())):
        raise ValueError("the graphs do not match their keys or their values")
    return fields
