"""What a scan found. The files, the summary, the picture and the page only tell it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from dynorc.communities.bottlenecks import separating_row
from dynorc.communities.scales import Scale, Scan, hierarchy_table
from dynorc.curvature.result import Curvature
from dynorc.graph import Floats, Indices
from dynorc.messages import counted, name_texts

UNCERTAIN_BELOW = 0.5  # the confidence of a node that is drawn as an open circle
CENTRAL = 3  # members, by which a community is known
WORST = 10  # bottlenecks, which are marked and named


@dataclass(frozen=True, eq=False)
class Profile:
    """A scale, and what is told of it."""

    scale: Scale
    columns: list[str]  # its names in the files; two if the split asked for is a chosen scale
    requested: bool
    agreement: float | None  # the adjusted Rand index, over the nodes that have a label
    whole: int  # how many of its communities are whole components
    tree: dict[str, NDArray[Any]]  # its rows of `hierarchy_table`
    places: NDArray[np.intp]  # of each node in its community, from 0 for the most central
    main_labels: Indices  # of each community, as positions in `Findings.label_texts`, or -1

    @property
    def best(self) -> bool:
        return self.scale.rank == 1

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
            self._profile(scale, {x: y[table["rank"] == scale.rank] for x, y in table.items()})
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

    def _profile(self, scale: Scale, tree: dict[str, NDArray[Any]]) -> Profile:
        # `dynorc curvature` imports this module, and needs no compiler for a saved result.
        from dynorc.communities.compare import distances_from, majority, numbered
        from dynorc.communities.members import central_places, main_labels

        network, labels, membership = self.curvature.network, self.label_numbers, scale.membership
        agreement, known = None, labels >= 0
        if known.any():
            agreement = 1 - distances_from(numbered(membership[known]), labels[None, known])[1, 0]
        around = self.component_sizes[majority(membership, network.components)]
        return Profile(
            scale,
            columns=[name for name, other in self.scales.items() if other is scale],
            requested=scale is self.requested,
            agreement=agreement,
            whole=int(np.sum(scale.sizes == around)),
            tree=tree,
            places=central_places(network, membership),
            main_labels=main_labels(membership, labels),
        )

    @cached_property
    def row(self) -> int:
        """Which of the times shows the bottlenecks of the first partition best."""
        return separating_row(self.curvature, self.first)

    @property
    def n_worst(self) -> int:
        """How many bottlenecks to mark."""
        return int(np.clip(len(self.curvature.pairs) // 20, 1, 20))

    @property
    def time(self) -> float:
        return float(self.curvature.times[self.row])

    def agreement(self, scale: "Scale") -> float:
        """The adjusted Rand index with the labels, over the nodes that have one."""
        table = self._contingency(scale)
        both, ours, theirs, every = (
            float(np.sum(sizes * (sizes - 1)))
            for sizes in (table.data, table.sum(axis=1), table.sum(axis=0), table.sum())
        )
        chance, most = ours * theirs / (every or 1), (ours + theirs) / 2
        return (both - chance) / (most - chance) if most > chance else 1.0

    def main_labels(self, scale: "Scale") -> dict[int, str]:
        """The label of more than half of a community's labelled nodes, where there is one."""
        if self.labels is None:
            return {}
        cells = self._contingency(scale).tocoo()
        most = 2 * cells.data > cells.sum(axis=1)[cells.row]
        texts = list(self._label_numbers)
        return {row: texts[at] for row, at in np.c_[cells.row, cells.col][most].tolist()}

    def verdict(self, scale: "Scale") -> str:
        """How far a scale can be trusted, in a few words."""
        facts = [strength(scale)]
        if np.isfinite(scale.stability):
            facts.append(f"stability {scale.stability:.2f}")
        if self.labels is not None:
            facts.append(f"ARI {self.agreement(scale):z.2f} with the labels")
        return ", ".join(facts)

    @cached_property
    def notes(self) -> list[str]:
        """What the reader of a drawing must know about the network, in sentences."""
        curvature, directed = self.curvature, self.curvature.network.direction is not None
        links = counted(len(curvature.pairs), "linked pair" if directed else "edge")
        notes = [f"{counted(len(curvature.nodes), 'node')} and {links}.", accuracy(curvature)]
        if directed:
            notes.append("The diffusion followed the arcs, whose directions are not drawn.")
        if self.labels is not None and self.levels:
            notes.append("The labels played no part in the scan. ARI is the adjusted Rand index.")
        if self.positions is None and self.levels:
            notes.append("The layout pulls each community together, so its gaps are no evidence.")
        return notes

    @cached_property
    def _label_numbers(self) -> dict[str, int]:
        return {x: at for at, x in enumerate(filter(None, dict.fromkeys(self.labels or ())))}

    def _contingency(self, scale: "Scale") -> sparse.csr_array:
        """How many nodes of each community have each label."""
        numbers = np.array([self._label_numbers.get(x or "", -1) for x in self.labels or ()])
        known = numbers >= 0
        return sparse.csr_array((np.ones(known.sum()), (scale.membership[known], numbers[known])))


def title(scale: "Scale") -> str:
    return f"Scale {scale.rank}" if scale.rank else "Your split"


def communities(scale: "Scale") -> str:
    return f"{scale.n_communities:,} communit{'y' if scale.n_communities == 1 else 'ies'}"


def strength(scale: "Scale") -> str:
    return "strong" if scale.strong else "weak"


def accuracy(curvature: Curvature) -> str:
    """A sentence on how far the curvatures can be trusted."""
    if curvature.method == "exact":
        return "The curvature is exact."
    if curvature.method != "sketch":
        worst = curvature.error.max()
        bound = f"an error of at most {worst:.2g}" if worst < np.inf else "no bound on its error"
        return f"The curvature is approximate ({curvature.method}), with {bound}."
    opening = "The curvature is an estimate (sketch)"
    errors = np.asarray([] if curvature.typical_error is None else curvature.typical_error)
    if not len(measured := errors[np.isfinite(errors)]):
        return f"{opening}, and its typical error was not measured."
    span = " to ".join(dict.fromkeys(f"{x:.2g}" for x in (measured.min(), measured.max())))
    share = f"{len(measured)} of {counted(len(errors), 'time')}"
    return f"{opening}. Its typical error in log(1 - kappa) is {span}, measured at {share}."
