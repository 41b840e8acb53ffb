"""What is stored of a curvature, a scan and a batch, and the checks on reading it back."""

from collections.abc import Hashable, Mapping
from dataclasses import asdict, fields
from typing import TYPE_CHECKING, Any

import numpy as np

from dynorc.graph import Direction, Network, Weighting
from dynorc.storage.archive import stored_array, stored_pairs

if TYPE_CHECKING:
    from dynorc.communities.scales import Scan
    from dynorc.curvature.result import Curvature

_PER_EDGE = ("weight", "similarity", "length")
_ARCS = ("forward", "backward")


def pack_curvature(curvature: "Curvature") -> dict[str, Any]:
    network = curvature.network
    return {
        "nodes": list(network.nodes),
        "edges": network.edges,
        **{name: getattr(network, name) for name in _PER_EDGE},
        "pairs": curvature.pairs,
        "settings": asdict(network.weighting) | {"method": curvature.method} | curvature.options,
        "times": curvature.times,
        "kappa": curvature.kappa,
        "error": curvature.error,
        "time_unit": curvature.time_unit,
        "spectral_gap": float(curvature.spectral_gap),
        "typical_error": curvature.typical_error,
        "separation": curvature.sketched_separation,
        **({} if network.direction is None else vars(network.direction)),
    }


def curvature_fields(contents: Mapping[str, Any]) -> dict[str, Any]:
    nodes = tuple(contents["nodes"])
    if len(set(nodes)) < len(nodes):
        raise ValueError("two nodes share a name")
    edges, pairs = (stored_pairs(contents, name, len(nodes)) for name in ("edges", "pairs"))
    weight, similarity, length = (
        stored_array(contents, name, np.float64, len(edges)) for name in _PER_EDGE
    )
    options = dict(contents["settings"])
    weighting = Weighting(*(options.pop(field.name) for field in fields(Weighting)))
    times = stored_array(contents, "times", np.float64, None)
    direction = typical_error = separation = None
    if "teleport" in contents:
        forward, backward = (stored_array(contents, name, np.float64, len(edges)) for name in _ARCS)
        direction = Direction(forward, backward, float(contents["teleport"]))
    if contents.get("typical_error") is not None:
        typical_error = stored_array(contents, "typical_error", np.float64, len(times))
    if contents.get("separation") is not None:  # from format 4
        separation = stored_array(contents, "separation", np.float64, len(pairs))
    return {
        "network": Network(nodes, edges, weight, similarity, length, weighting, direction),
        "pairs": pairs,
        "times": times,
        "kappa": stored_array(contents, "kappa", np.float64, len(times), len(pairs)),
        "error": stored_array(contents, "error", np.float64, len(times), len(pairs)),
        "time_unit": contents["time_unit"],
        "spectral_gap": float(contents["spectral_gap"]),
        "method": options.pop("method"),
        "options": options,
        "typical_error": typical_error,
        "sketched_separation": separation,
    }


def pack_scan(scan: "Scan", table: dict[str, list[Any]]) -> dict[str, Any]:
    measured = {row: scale.measured for row, scale in enumerate(scan.scales) if scale.measured}
    return pack_curvature(scan.curvature) | {
        "scales": table | {"origin": [scale.origin for scale in scan.scales]},
        "measured_scales": list(measured),
        **{f"confidence_{row}": confidence for row, (confidence, _) in measured.items()},
        **{f"support_{row}": support for row, (_, support) in measured.items()},
        **{f"strong_{row}": scan.scales[row].strong_splits for row in measured},
        "membership": np.array([scale.membership for scale in scan.scales]),
        "vi_between": scan.vi_between,
        "reason": scan.reason,
        "scan_settings": scan.settings,
    }


def scale_fields(contents: Mapping[str, Any]) -> list[dict[str, Any]]:
    count, size = len(contents["scales"]["time"]), len(contents["nodes"])
    table = {"stability": [np.nan] * count, "strong": [False] * count}  # format 1 measured neither
    table |= contents["scales"]
    table["membership"] = membership = stored_array(contents, "membership", np.int32, count, size)
    if ((membership < 0) | (membership >= size)).any():
        raise ValueError("a community's number is out of range")
    scales = [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]
    for row in contents.get("measured_scales", []):  # from format 3
        scales[row]["measured"] = (
            stored_array(contents, f"confidence_{row}", np.float64, size),
            stored_array(contents, f"support_{row}", np.float64, scales[row]["n_communities"]),
        )
        if f"strong_{row}" in contents:  # from format 4
            strong = stored_array(contents, f"strong_{row}", np.bool_, scales[row]["n_communities"])
            scales[row]["strong_by_community"] = strong
    return scales


def scan_fields(contents: Mapping[str, Any]) -> dict[str, Any]:
    count = len(contents["scales"]["time"])
    return {
        "vi_between": stored_array(contents, "vi_between", np.float64, count, count),
        "reason": contents["reason"],
        "settings": dict(contents["scan_settings"]),
    }


def pack_batch(packed: Mapping[Hashable, dict[str, Any]]) -> dict[str, Any]:
    """From each graph's `pack_curvature`. Arrays of one name are joined, and their shapes kept."""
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
    rest, graphs = {name: x for name, x in contents.items() if isinstance(x, np.ndarray)}, {}
    for key, entries in zip(contents["keys"], contents["graphs"], strict=True):
        for name, values in rest.items():
            if (shape := entries.get(name)) is not None:
                size = int(np.prod(shape))
                entries[name], rest[name] = values[:size].reshape(shape), values[size:]
        graphs[key] = curvature_fields(entries)
    if not 0 < len(graphs) == len(contents["keys"]) or any(map(len, rest.values())):
        raise ValueError("the graphs do not match their keys or their values")
    return graphs
