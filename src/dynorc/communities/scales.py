"""The result of a scan."""

from collections.abc import Hashable
from dataclasses import dataclass, field, fields
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from dynorc.atomic import PathLike
from dynorc.curvature.result import Curvature
from dynorc.graph import Floats, Indices
from dynorc.storage.archive import write_archive
from dynorc.storage.scans import pack_scan

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Scale:
    """One partition of the nodes, with the evidence for it.

    Attributes:
        membership: Each node's community, in the graph's order of nodes. 0 is the largest.
        n_communities: The number of communities, single nodes included.
        stability: From 0 to 1, the adjusted Rand index with which the partition is found again
            when a tenth of the edges are dropped. NaN if it did not reach the shortlist, or was
            stored in format 1.
        strong: Whether the evidence is positive and the stability at least 0.9, or 0.95 for a
            split in two. Otherwise the scale is weak.
        rank: The place in `Scan.robust`, counted from 1, or 0 if the scale is not there.
        reason: Why the scale was kept or rejected.
        time: The diffusion time, in the scan's `time_unit`.
        kappa0: The curvature above which an edge holds its two ends together. In an automatic
            scan of a weighted graph each edge has its own, and this is that of a median edge.
        kappa0_rule: Where kappa0 came from. Scales that share a rule form one curve over time,
            except those that were "merged" from a finer partition.
        quality: The geometric modularity. An automatic scan divides it by the sum of its
            positive terms, so that it cannot pass 1.
        vi: The mean normalised variation of information from the best optimiser run to the
            others, before any refinement. NaN if there was one run.
        evidence: By how many nats the partition shortens a description of the graph.
        persistence: The decades of time over which nearly this partition is found.

    Examples:
        >>> import dynorc, networkx as nx
        >>> scan = dynorc.scan_communities(nx.ring_of_cliques(4, 6))
        >>> scale = scan.robust[0]
        >>> scale.n_communities, scale.strong, scale.labels[0] == scale.labels[5]
        (4, True, True)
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
    stability: float
    strong: bool
    nodes: tuple[Hashable, ...] = field(repr=False)
    membership: Indices = field(repr=False)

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
        scales: The scales that were tried.
        vi_between: The normalised variation of information between every two of `scales`.
        reason: One sentence on what was found; if `robust` is empty, it says why.
        curvature: The curvatures behind the scales.

    Examples:
        >>> import dynorc, networkx as nx
        >>> scan = dynorc.scan_communities(nx.ring_of_cliques(4, 6))
        >>> scan.robust[0].n_communities, len(scan.scales) > len(scan.robust)
        (4, True)
    """

    scales: list[Scale]
    vi_between: Floats
    reason: str
    curvature: Curvature
    settings: dict[str, Any]  # runs, kappa0, seed
    threads: int = 1

    @property
    def robust(self) -> list[Scale]:
        """The chosen levels, best first, each strong or weak.

        The choice may improve between releases.
        """
        return sorted((scale for scale in self.scales if scale.rank), key=lambda s: s.rank)

    @property
    def time_unit(self) -> str:
        """The unit of every scale's time: "raw" or "gap"."""
        return self.curvature.time_unit

    def partition(self, communities: int) -> Scale:
        """A scale with exactly this many communities, and its stability.

        It is a chosen scale if one has that many. Otherwise finer scales are merged down, and the
        result with the most evidence is returned. It may well be weak.

        Raises:
            DynorcError: If the graph has fewer nodes than that, or more components.

        Examples:
            >>> import dynorc, networkx as nx
            >>> scan = dynorc.scan_communities(nx.karate_club_graph())
            >>> scan.partition(6).n_communities
            6
        """
        # By name, so that code which only reads results does not depend on the solver.
        return import_module("dynorc.communities.partition").partition(self, communities)

    def to_frame(self) -> "pd.DataFrame":
        """One row per scale, with everything but its labels.

        Examples:
            >>> import dynorc, networkx as nx
            >>> scan = dynorc.scan_communities(nx.ring_of_cliques(4, 6))
            >>> scan.to_frame().query("rank == 1").n_communities.tolist()
            [4]
        """
        import pandas as pd

        return pd.DataFrame(scale_table(self.scales))

    def save(self, path: PathLike | BinaryIO) -> None:
        """Store the scales, the curvature, the settings and the graph, for `dynorc.load`.

        Examples:
            >>> import dynorc, networkx as nx
            >>> scan = dynorc.scan_communities(nx.ring_of_cliques(4, 6))
            >>> scan.save("ring.dynorc")
            >>> dynorc.load("ring.dynorc").robust[0].n_communities
            4
        """
        write_archive(path, "scan", pack_scan(self, scale_table(self.scales)))

    def __repr__(self) -> str:
        return f"<Scan of {len(self.scales)} scales: {self.reason}>"


def scale_table(scales: list[Scale]) -> dict[str, list[Any]]:
    """One list per column, with everything but the partitions."""
    return {name: [getattr(scale, name) for scale in scales] for name in COLUMNS}
