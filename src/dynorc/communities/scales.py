"""The result of a scan."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from dynorc.arguments import whole_number
from dynorc.atomic import PathLike
from dynorc.curvature.result import Curvature
from dynorc.graph import Floats, Indices
from dynorc.storage.archive import write_archive
from dynorc.storage.results import pack_scan

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, kw_only=True)
class Scale:
    """One partition of the nodes, with the evidence for it.

    Attributes:
        membership: Each node's community, in the graph's order of nodes. 0 is the largest.
        n_communities: The number of communities, single nodes included.
        stability: From 0 to 1, the mean adjusted Rand index with which the splits that made the
            communities are found again when a tenth of the edges are dropped. NaN if the scale was
            not chosen, or was stored in format 1.
        strong: Whether every community was made by a strong split: one that is stable, that chance
            does not explain, and whose borders are bottlenecks. Otherwise the scale is weak.
        rank: The place in `Scan.robust`, counted from 1, or 0 if the scale is not there.
        reason: Why the scale was kept or rejected, and why it is weak if it is.
        time: The diffusion time at which it was found, in the scan's `time_unit`.
        vi: The mean normalised variation of information to the optimiser's other runs. NaN if
            there was one run, or if an automatic scan did not choose the scale.
        evidence: By how many nats the partition shortens a description of the graph.
        kappa0: The curvature above which an edge holds its two ends together. This and the next
            three belong to the paper's procedure, and are None in an automatic scan.
        kappa0_rule: Where kappa0 came from, which is "max" or "fixed".
        quality: The geometric modularity.
        persistence: The decades of the scanned times over which nearly this partition is found.

    Examples:
        >>> import dynorc, networkx as nx
        >>> scan = dynorc.scan_communities(nx.ring_of_cliques(4, 6))
        >>> scale = scan.robust[0]
        >>> scale.n_communities, scale.strong, scale.labels[0] == scale.labels[5]
        (4, True, True)
    """

    time: float
    kappa0: float | None = None
    kappa0_rule: str | None = None
    n_communities: int
    quality: float | None = None
    vi: float
    evidence: float
    persistence: float | None = None
    rank: int
    reason: str
    stability: float
    strong: bool
    nodes: tuple[Hashable, ...] = field(repr=False)
    membership: Indices = field(repr=False)
    origin: str = field(default="unknown", repr=False)  # the step of the scan that gave it
    measured: tuple[Floats, Floats] | None = field(default=None, repr=False)
    strong_by_community: NDArray[np.bool_] | None = field(default=None, repr=False)

    @property
    def confidence(self) -> Floats:
        """For each node, in the graph's order, how surely it belongs to its community, from 0 to 1.

        It is the mean of two shares: that of the node's weight which lies inside the community, and
        the overlap with the node's community on the perturbed copies. It ranks nodes, and is no
        probability. It is NaN if the scale was not chosen, or was stored in format 1 or 2.
        """
        return self.measured[0] if self.measured else np.full(len(self.nodes), np.nan)

    @property
    def support(self) -> Floats:
        """For each community, how well the perturbed copies find it again, from 0 to 1.

        It is the mean of Jaccard's index with the best match, and NaN where `confidence` is.
        """
        return self.measured[1] if self.measured else np.full(self.n_communities, np.nan)

    @property
    def strong_splits(self) -> NDArray[np.bool_]:
        """The column `strong` of `Scan.hierarchy`. Formats 1 to 3 judged only the whole scale."""
        known = self.strong_by_community
        return np.full(self.n_communities, self.strong) if known is None else known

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
        scales: The chosen scales, and the best of the others at each level. In the paper's
            procedure, there is one for each time.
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

    @property
    def robust(self) -> list[Scale]:
        """The chosen levels, best first, each strong or weak.

        Those of an automatic scan nest. The choice may improve between releases.
        """
        return sorted((scale for scale in self.scales if scale.rank), key=lambda s: s.rank)

    @property
    def time_unit(self) -> str:
        """The unit of every scale's time: "raw" or "gap"."""
        return self.curvature.time_unit

    def partition(self, communities: int) -> Scale:
        """A scale with exactly this many communities, and its stability.

        It is a chosen scale if one has that many. Otherwise the communities of the next finer scale
        merge, within those of the next coarser one. Such a scale is always weak.

        Raises:
            DynorcError: If the graph has fewer nodes than that, or more components.

        Examples:
            >>> import dynorc, networkx as nx
            >>> scan = dynorc.scan_communities(nx.karate_club_graph())
            >>> scan.partition(6).n_communities
            6
        """
        from dynorc.communities.partition import cut  # reading a result needs no compiler

        count = whole_number("the number of communities", communities, 1)
        for scale in self.robust:
            if scale.n_communities == count:
                return scale
        return Scale(**cut(self, count))

    def hierarchy(self) -> "pd.DataFrame":
        """One row for each community of each chosen scale, from the coarsest scale to the finest.

        The columns are the scale's `rank`, the `community`, its `parent` in the next coarser scale
        (-1 at the top), its `size`, its `support`, and whether the split that made it is `strong`.
        A whole component counts as strong. Where scales do not nest, as in the paper's procedure,
        the parent is the community that holds most of the members.

        Examples:
            >>> import dynorc, networkx as nx
            >>> scan = dynorc.scan_communities(nx.ring_of_cliques(4, 6))
            >>> scan.hierarchy()["size"].tolist()
            [6, 6, 6, 6]
        """
        import pandas as pd

        return pd.DataFrame(hierarchy_table(self.robust))

    def bottlenecks(
        self, scale: Scale | int | None = None, between: tuple[int, int] | None = None
    ) -> "pd.DataFrame":
        """The edges, with the highest separation first, and the communities of their ends.

        The measure is that of `dynorc.bottlenecks`, at the scanned time nearest to raw time 4, and
        the order is the same for every scale. `attrs["exact"]` is False if the values are
        estimates. Close values then change places, so that function may put other edges first.

        Args:
            scale: A scale, or the rank of a chosen one. None is the first choice.
            between: Only the edges between these two of the scale's communities.

        Examples:
            >>> import dynorc, networkx as nx
            >>> scan = dynorc.scan_communities(nx.barbell_graph(6, 0))
            >>> scan.bottlenecks()[["source", "target"]].loc[0].tolist()
            [5, 6]
        """
        from dynorc.communities.bottlenecks import bottlenecks

        return bottlenecks(self, scale, between)

    def explore(
        self,
        path: PathLike | None = None,
        *,
        labels: Mapping[Hashable, Any] | None = None,
        positions: Mapping[Hashable, Any] | None = None,
    ) -> Any:
        """Write a web page on which to explore the scan. It is one file, and works offline.

        Args:
            path: Where to write it. With None, the page is returned, and a notebook shows it.
            labels: Your own label for each node, shown beside its communities.
            positions: The x and y of each node.

        Examples:
            >>> import dynorc, networkx as nx
            >>> dynorc.scan_communities(nx.barbell_graph(6, 0)).explore("barbell.html")
        """
        from dynorc.explore.page import explore

        return explore(self, path, labels, positions)

    def to_frame(self) -> "pd.DataFrame":
        """One row per scale, with every attribute that the scales have but their labels.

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
    table = {name: [getattr(scale, name) for scale in scales] for name in COLUMNS}
    return {name: values for name, values in table.items() if None not in values}


def hierarchy_table(scales: list[Scale]) -> dict[str, NDArray[Any]]:
    """The columns of `Scan.hierarchy`."""
    from dynorc.communities.compare import majority

    parts, above = [[np.zeros(0, int)] * 4 + [np.zeros(0), np.zeros(0, bool)]], None
    for scale in sorted(scales, key=lambda scale: scale.n_communities):
        count = scale.n_communities
        parents = np.full(count, -1) if above is None else majority(scale.membership, above)
        place = [np.full(count, scale.rank), np.arange(count), parents]
        parts.append([*place, scale.sizes, scale.support, scale.strong_splits])
        above = scale.membership
    names = ("rank", "community", "parent", "size", "support", "strong")
    return dict(zip(names, map(np.concatenate, zip(*parts, strict=True)), strict=True))
