"""The result of a scan."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np

from dynorc.atomic import PathLike
from dynorc.graph import Floats, Indices
from dynorc.result import Curvature, pack_curvature, unpack_curvature
from dynorc.storage import stored_array, write_archive

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Scale:
    """The partition at one time and one threshold, with the evidence for it.

    Attributes:
        time: the diffusion time, in the scan's `time_unit`.
        kappa0: the curvature above which an edge holds its two ends together. The "local"
            rules give each edge its own, and this is their median.
        kappa0_rule: where kappa0 came from. Scales that share a rule form one curve over time.
        n_communities: the number of communities, single nodes included.
        quality: the geometric modularity of `labels`.
        vi: the mean normalised variation of information from the best run to the others.
        evidence: by how many nats the partition shortens a description of the graph.
        persistence: the decades of time over which nearly this partition is found.
        rank: the place in `Scan.robust`, counted from 1, or 0 if the scale was rejected.
        reason: why the scale was kept or rejected.
    """

    time: float
    kappa0: float
    kappa0_rule: str
    n_communities: int
    quality: float
    vi: float
    evidence: float
    persistence: float
    rank: int
    reason: str
    _nodes: tuple[Hashable, ...] = field(repr=False)
    _membership: Indices = field(repr=False)  # in the order of `_nodes`

    @cached_property
    def labels(self) -> dict[Hashable, int]:
        """Every node's community, in the graph's order of nodes. Community 0 is the largest."""
        return dict(zip(self._nodes, self._membership.tolist(), strict=True))


_COLUMNS = [column.name for column in fields(Scale) if not column.name.startswith("_")]


@dataclass(frozen=True, eq=False, repr=False)
class Scan:
    """Communities across scales.

    Attributes:
        scales: every scale that was tried.
        vi_between: the normalised variation of information between every two of `scales`.
        reason: one sentence on what was found; if `robust` is empty, it says why.
        curvature: the curvatures behind the scales.
    """

    scales: list[Scale]
    vi_between: Floats
    reason: str
    curvature: Curvature
    _settings: dict[str, Any]  # runs, kappa0, seed

    @property
    def robust(self) -> list[Scale]:
        """The chosen scales, best first. The choice may improve between releases."""
        return sorted((scale for scale in self.scales if scale.rank), key=lambda s: s.rank)

    @property
    def time_unit(self) -> str:
        """The unit of every scale's time: "raw" or "gap"."""
        return self.curvature.time_unit

    def to_frame(self) -> "pd.DataFrame":
        """One row per scale, with everything but its labels."""
        import pandas as pd

        return pd.DataFrame(self._table())

    def save(self, path: PathLike | BinaryIO) -> None:
        """Store the scales, the curvature, the settings and the graph, for `dynorc.load`."""
        contents = pack_curvature(self.curvature) | {
            "scales": self._table(),
            "membership": np.array([scale._membership for scale in self.scales]),
            "vi_between": self.vi_between,
            "reason": self.reason,
            "scan_settings": self._settings,
        }
        write_archive(path, "scan", contents)

    def _table(self) -> dict[str, list[Any]]:
        return {name: [getattr(scale, name) for scale in self.scales] for name in _COLUMNS}

    def __repr__(self) -> str:
        return f"<Scan of {len(self.scales)} scales: {self.reason}>"


def unpack_scan(contents: Mapping[str, Any]) -> Scan:
    """The inverse of `Scan.save`, given what `read_archive` read."""
    curvature = unpack_curvature(contents)
    nodes = curvature._network.nodes
    rows = list(zip(*(contents["scales"][name] for name in _COLUMNS), strict=True))
    membership = stored_array(contents, "membership", np.int32, len(rows), len(nodes))
    if ((membership < 0) | (membership >= len(nodes))).any():
        raise ValueError("a community's number is out of range")
    scales = [
        Scale(**dict(zip(_COLUMNS, row, strict=True)), _nodes=nodes, _membership=labels)
        for row, labels in zip(rows, membership, strict=True)
    ]
    vi_between = stored_array(contents, "vi_between", np.float64, len(rows), len(rows))
    return Scan(scales, vi_between, contents["reason"], curvature, dict(contents["scan_settings"]))
