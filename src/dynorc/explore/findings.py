"""What a scan found. The files, the summary, the picture and the page only tell it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from dynorc.communities.bottlenecks import crosses, ranking
from dynorc.communities.scales import Scale, Scan, hierarchy_table
from dynorc.curvature.result import Curvature
from dynorc.graph import Floats, Indices
from dynorc.messages import name_texts

if TYPE_CHECKING:
    from dynorc.curvature.separation import Ranking

UNCERTAIN_BELOW = 0.5  # the confidence of a node that is drawn as an open circle
NAMING_SHARE = 80  # percent, from which a main label alone may stand for its community
CENTRAL = 3  # members, by which a community is known


@dataclass(frozen=True, eq=False)
class Profile:
    """A scale, and what is told of it."""

    scale: Scale
    columns: list[str]  # its names in the files; two if the split asked for is a chosen scale
    requested: bool
    agreement: float | None  # the adjusted Rand index, over the nodes that have a label
    whole: int  # how many of its communities are whole components
    parents: NDArray[np.intp]  # of each community, in the next coarser level, or -1
    places: NDArray[np.intp]  # of each node in its community, from 0 for the most central
    main_labels: Indices  # of each community, as positions in `Findings.label_texts`, or -1
    label_shares: NDArray[np.intp]  # of those labels, in whole percent

    @property
    def best(self) -> bool:
        return self.scale.rank == 1

    @property
    def only_components(self) -> bool:
        return self.whole == self.scale.n_communities > 1

    @cached_property
    def central(self) -> NDArray[np.intp]:
        """A row of nodes for each community, which ends in -1 if that has too few."""
        table = np.full((self.scale.n_communities, CENTRAL), -1)
        nodes = np.flatnonzero(self.places < CENTRAL)
        table[self.scale.membership[nodes], self.places[nodes]] = nodes
        return table


@dataclass(frozen=True)
class Findings:
    """A finished scan. The user's labels and positions join it only here, after every choice."""

    scan: Scan
    requested: Scale | None = None  # by --communities
    labels: Sequence[str | None] | None = None
    positions: Floats | None = None
    name: str = ""  # of the network
    reading: Sequence[str] = ()  # the notices on reading its files

    @property
    def curvature(self) -> Curvature:
        return self.scan.curvature

    @cached_property
    def names(self) -> list[str]:
        """Those of the nodes, as the files spell them."""
        return name_texts(self.curvature.nodes)

    @cached_property
    def scales(self) -> dict[str, Scale]:
        """The partitions to report, by the names of their columns; the requested one is first."""
        chosen = {f"scale_{scale.rank}": scale for scale in self.scan.robust}
        if self.requested is None:
            return chosen
        return {f"communities_{self.requested.n_communities}": self.requested} | chosen

    @property
    def first(self) -> Scale | None:
        return next(iter(self.scales.values()), None)

    @cached_property
    def levels(self) -> list[Scale]:
        """Those partitions, each once and coarsest first."""
        return sorted(dict.fromkeys(self.scales.values()), key=lambda scale: scale.n_communities)

    @cached_property
    def profiles(self) -> list[Profile]:
        """One for each of the levels."""
        table = hierarchy_table(self.levels)
        return [
            self._profile(scale, table["parent"][table["rank"] == scale.rank])
            for scale in self.levels
        ]

    @property
    def lead(self) -> Profile | None:
        """That of the first partition."""
        return next((x for x in self.profiles if x.scale is self.first), None)

    @cached_property
    def hierarchy(self) -> dict[str, NDArray[Any]]:
        """The columns of hierarchy.csv. Central members are positions among the nodes, or -1."""
        profiles, counts = self.profiles, [scale.n_communities for scale in self.levels]
        labels = np.concatenate([np.zeros(0, int), *(x.main_labels for x in profiles)])
        central = np.vstack([np.zeros((0, CENTRAL), int), *(x.central for x in profiles)])
        return {
            **hierarchy_table(self.levels),
            "scale": np.array([x.columns[-1] for x in profiles], object).repeat(counts),
            "main_label": np.array([*self.label_texts, ""], object)[labels],
            **{f"central_{place}": nodes for place, nodes in enumerate(central.T, 1)},
        }

    @property
    def bottlenecks(self) -> "Ranking":
        return ranking(self.scan)

    @cached_property
    def between(self) -> bool:
        """Whether any edge joins two communities of the first partition."""
        return self.first is not None and bool(crosses(self.curvature, self.first).any())

    @property
    def n_worst(self) -> int:
        """How many bottlenecks to mark and name. Ten would hide a small network."""
        return int(np.clip(len(self.curvature.pairs) // 15, 1, 10))

    @cached_property
    def worst(self) -> NDArray[np.intp]:
        """The rows of bottlenecks.csv to mark and name, from 0: the first between communities.

        The file may start with the edges of tiny components, whose separation is always high.
        """
        order = self.bottlenecks.order
        rows = np.arange(len(order))
        if self.first is not None and self.between:
            rows = rows[crosses(self.curvature, self.first)[order]]
        return rows[: self.n_worst]

    @cached_property
    def degrees(self) -> NDArray[np.intp]:
        """Each node's number of neighbours."""
        return np.bincount(self.curvature.pairs.ravel(), minlength=len(self.curvature.nodes))

    @cached_property
    def component_sizes(self) -> NDArray[np.intp]:
        return np.bincount(self.curvature.network.components)

    @cached_property
    def label_texts(self) -> list[str]:
        """The different labels."""
        return list(filter(None, dict.fromkeys(self.labels or ())))

    @cached_property
    def label_numbers(self) -> Indices:
        """Each node's label, as its position among those, or -1."""
        numbers: dict[str | None, int] = {text: at for at, text in enumerate(self.label_texts)}
        if self.labels is None:
            return np.full(len(self.curvature.nodes), -1, np.int32)
        return np.array([numbers.get(label, -1) for label in self.labels], np.int32)

    @cached_property
    def points(self) -> Floats:
        """Where to draw each node."""
        from dynorc.drawing.layout import layout  # its imports are needless for text

        if self.positions is not None:
            return self.positions
        partitions = [scale.membership for scale in self.levels]
        return layout(len(self.curvature.nodes), self.curvature.pairs, partitions)

    @cached_property
    def colours(self) -> list[Floats]:
        """The RGB of each community of each level."""
        from dynorc.drawing.colours import family_colours

        return family_colours([scale.membership for scale in self.levels])

    def _profile(self, scale: Scale, parents: NDArray[np.intp]) -> Profile:
        # `dynorc curvature` imports this module, and needs no compiler for a saved result.
        from dynorc.communities.compare import adjusted_rand, majority
        from dynorc.communities.members import central_places, main_labels

        network, labels, membership = self.curvature.network, self.label_numbers, scale.membership
        known = labels >= 0
        main, shares = main_labels(membership, labels)
        around = self.component_sizes[majority(membership, network.components)]
        return Profile(
            scale,
            columns=[name for name, other in self.scales.items() if other is scale],
            requested=scale is self.requested,
            agreement=adjusted_rand(membership[known], labels[known]) if known.any() else None,
            whole=int(np.sum(scale.sizes == around)),
            parents=parents,
            places=central_places(network, membership),
            main_labels=main,
            label_shares=shares,
        )
