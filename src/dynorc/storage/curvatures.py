"""What is stored of a curvature, and the checks on reading it back."""

from collections.abc import Mapping
from dataclasses import asdict, fields
from typing import TYPE_CHECKING, Any

import numpy as np

from dynorc.graph import Network, Weighting
from dynorc.graph.network import Direction
from dynorc.storage.archive import stored_array, stored_pairs

if TYPE_CHECKING:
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
    direction = typical_error = None
    if "teleport" in contents:
        forward, backward = (stored_array(contents, name, np.float64, len(edges)) for name in _ARCS)
        direction = Direction(forward, backward, float(contents["teleport"]))
    if contents.get("typical_error") is not None:
        typical_error = stored_array(contents, "typical_error", np.float64, len(times))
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
    }
