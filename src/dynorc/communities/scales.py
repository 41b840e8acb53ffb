"""The result of a scan."""

from collections.abc import Hashable
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from dynorc.atomic import PathLike
from dynorc.curvature.result import Curvature, save_result
from dynorc.graph import Floats, Indices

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
    nodes: tuple[Hashable, ...] = field(repr=False)
    membership: Indices = field(repr=False)  # in the order of `nodes`
    stability: float = field(default=np.nan, repr=False)
    strong: bool = field(default=False, repr=False)

    @cached_property
    def sizes(self) -> NDArray[np.intp]:
        """The number of nodes in each community, largest first."""
        return np.bincount(self.membership)

    @cached_property
    def labels(self) -> dict[Hashable, int]:
        """Every node's community, in the graph's order of nodes. Community 0 is the largest."""
        return dict(zip(self.nodes, self.membership.tolist(), strict=True))


COLUMNS = [column.name for column in fields(Scale) if column.repr]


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
    settings: dict[str, Any]  # runs, kappa0, seed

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

        return pd.DataFrame(scale_table(self.scales))

    def save(self, path: PathLike | BinaryIO) -> None:
        """Store the scales, the curvature, the settings and the graph, for `dynorc.load`."""
        save_result(self, path)

    def __repr__(self) -> str:
        return f"<Scan of {len(self.scales)} scales: {self.reason}>"


def scale_table(scales: list[Scale]) -> dict[str, list[Any]]:
    """One list per column, with everything but the partitions."""
    return {name: [getattr(scale, name) for scale in scales] for name in COLUMNS}
