"""Save and restore curvatures and scans."""

from collections.abc import Mapping
from dataclasses import asdict, fields
from typing import Any, BinaryIO

import numpy as np

from dynorc.atomic import PathLike
from dynorc.communities.scales import COLUMNS, Scale, Scan, scale_table
from dynorc.curvature.result import Curvature
from dynorc.errors import DynorcError
from dynorc.graph import Network, Weighting
from dynorc.graph.network import Direction
from dynorc.parallel import thread_count
from dynorc.storage.archive import read_archive, stored_array, stored_pairs, write_archive

_PER_EDGE = ("weight", "similarity", "length")
_ARCS = ("forward", "backward")


def save(result: Curvature | Scan, path: PathLike | BinaryIO) -> None:
    if isinstance(result, Curvature):
        write_archive(path, "curvature", _pack_curvature(result))
    else:
        write_archive(path, "scan", _pack_scan(result))


def load(path: PathLike) -> Curvature | Scan:
    """Restore what `Curvature.save` or `Scan.save` stored. No code in the file is ever run.

    Raises:
        DynorcError: If the file is damaged, or comes from a newer release.

    Examples:
        >>> import dynorc, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     dynorc.edge_curvature([("a", "b")], times=[1]).save(f"{folder}/pair.dynorc")
        ...     dynorc.load(f"{folder}/pair.dynorc")
        <Curvature of 1 edges at 1 raw times>
    """
    with read_archive(path) as (kind, contents):
        if kind == "curvature":
            return _unpack_curvature(contents)
        if kind == "scan":
            return _unpack_scan(contents)
        raise DynorcError(f"{path} holds an unknown kind of result, {kind!r}: upgrade dynorc")


def _pack_curvature(curvature: Curvature) -> dict[str, Any]:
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


def _unpack_curvature(contents: Mapping[str, Any]) -> Curvature:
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
    return Curvature(
        network=Network(nodes, edges, weight, similarity, length, weighting, direction),
        pairs=pairs,
        times=times,
        kappa=stored_array(contents, "kappa", np.float64, len(times), len(pairs)),
        error=stored_array(contents, "error", np.float64, len(times), len(pairs)),
        time_unit=contents["time_unit"],
        spectral_gap=float(contents["spectral_gap"]),
        method=options.pop("method"),
        options=options,
        typical_error=typical_error,
    )


def _pack_scan(scan: Scan) -> dict[str, Any]:
    return _pack_curvature(scan.curvature) | {
        "scales": scale_table(scan.scales),
        "membership": np.array([scale.membership for scale in scan.scales]),
        "vi_between": scan.vi_between,
        "reason": scan.reason,
        "scan_settings": scan.settings,
    }


def _unpack_scan(contents: Mapping[str, Any]) -> Scan:
    curvature = _unpack_curvature(contents)
    nodes = curvature.nodes
    count = len(contents["scales"]["time"])
    table = {"stability": [np.nan] * count, "strong": [False] * count}  # format 1 measured neither
    table |= contents["scales"]
    rows = list(zip(*(table[name] for name in COLUMNS), strict=True))
    membership = stored_array(contents, "membership", np.int32, len(rows), len(nodes))
    if ((membership < 0) | (membership >= len(nodes))).any():
        raise ValueError("a community's number is out of range")
    scales = [
        Scale(**dict(zip(COLUMNS, row, strict=True)), nodes=nodes, membership=labels)
        for row, labels in zip(rows, membership, strict=True)
    ]
    vi_between = stored_array(contents, "vi_between", np.float64, len(rows), len(rows))
    settings = dict(contents["scan_settings"])
    return Scan(scales, vi_between, contents["reason"], curvature, settings, thread_count(None))
