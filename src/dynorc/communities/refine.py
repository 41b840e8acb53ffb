"""The second stage: repair what one threshold leaves behind.

A threshold finds the cores of communities. Stray nodes and fragments then join a core, misplaced
nodes move, and communities that belong together merge. No community is ever created or split.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from dynorc.accelerate import inline, kernel
from dynorc.communities.compare import numbered
from dynorc.communities.evidence import NullModel
from dynorc.communities.leiden import Integers, aggregate
from dynorc.communities.settings import SETTINGS
from dynorc.communities.thresholds import Snapshot
from dynorc.graph import Floats, Indices

_UNASSIGNED = -1
_ONE_AT_A_TIME, _FIFTH_AT_A_TIME = 12, 60  # communities; beyond, a third merge in each step


@dataclass(frozen=True, eq=False)
class Refiner:
    """Each edge attracts its ends by its weight, from half to 1.5 times as its curvature ranks."""

    model: NullModel
    attraction: Integers  # of each arc of the model's adjacency; whole, so that ties are exact
    strengths: Floats

    @classmethod
    def of(cls, model: NullModel, snapshot: Snapshot) -> "Refiner":
        # Directions reach the refinement through the curvature alone, so there it counts for more.
        floor = 0.5 if model.network.direction is None else 0
        factor = (floor + snapshot.rank)[snapshot.closeness]
        values = np.rint(1000.1 * model.counts / model.counts.mean() * factor) + 1
        strengths = np.bincount(model.network.edges.ravel(), values.repeat(2), len(model.strengths))
        return cls(
            model, values.astype(np.int64)[model.adjacency.edge_ids], strengths.astype(float)
        )

    def completed(self, labels: Indices) -> Indices | None:
        """The partition with its fragments dissolved into its cores, and its nodes moved.

        It is None if the cores do not hold: the result would then owe nothing to the curvature.
        """
        sizes = np.bincount(labels)
        own_size = sizes[labels]
        if own_size.max() == 1:
            return None
        small = sizes < SETTINGS.fragment_size * np.median(own_size[own_size > 1])
        stray = (sizes == 1) | (small & ~self.model.dense(labels))
        cores = np.where(stray[labels], _UNASSIGNED, labels).astype(np.int32)
        grown = self._moved(cores.copy(), keep_all=False)
        if np.sum((grown != cores) & (cores >= 0)) > SETTINGS.most_moved * np.sum(cores >= 0):
            return None
        # What is left is whole components with no core: each becomes one community.
        return numbered(np.where(grown < 0, len(sizes) + self.model.components, grown))

    def mergers(self, labels: Indices, down_to: int | None = None) -> Iterator[Indices]:
        """Ever coarser partitions, until the components or exactly `down_to` communities."""
        components = int(self.model.components.max()) + 1
        while (count := int(labels.max()) + 1) > (down_to or components):
            within = count - components
            if SETTINGS.is_large(self.model.network):
                step = max(within // 2 if within > _ONE_AT_A_TIME else within // 3, 1)
            else:
                step = within // (5 if within < _FIFTH_AT_A_TIME else 3)
                step = step if within > _ONE_AT_A_TIME else 1
            step = min(step, count - (down_to or components))
            labels = numbered(self._moved(self._merged(labels, step), keep_all=bool(down_to)))
            yield labels

    def _moved(self, labels: Indices, keep_all: bool) -> Indices:
        starts, heads, _ = self.model.adjacency
        sweeps = SETTINGS.move_sweeps
        _move_nodes(starts, heads, self.attraction, self.strengths, labels, sweeps, keep_all)
        return labels

    def _merged(self, labels: Indices, merges: int) -> Indices:
        """Join the pairs that attract each other most for their volumes (Bonald et al., 2018)."""
        count = int(labels.max()) + 1
        starts, heads, weights = aggregate(
            *self.model.adjacency[:2], self.attraction, labels, count
        )
        tails = np.repeat(np.arange(count), np.diff(starts))
        heads, volumes = heads[: starts[-1]], np.bincount(labels, self.strengths)
        linkage = weights[: starts[-1]] / (volumes[tails] * volumes[heads])
        best = np.zeros(count)
        np.maximum.at(best, tails, linkage)
        arcs = np.flatnonzero((tails < heads) & (linkage >= np.minimum(best[tails], best[heads])))
        arcs = arcs[np.argsort(-linkage[arcs], kind="stable")[:merges]]
        # These links form small trees, each of which takes its lowest number.
        tails, heads = tails[arcs], heads[arcs]
        root = np.arange(count, dtype=np.int32)
        while not np.array_equal(root[tails], root[heads]):
            np.minimum.at(root, np.r_[tails, heads], root[np.r_[heads, tails]])
            root = root[root]
        return root[labels]


@inline
def _best_community(
    heads: Indices, weights: Integers, labels: Indices, home: int, penalty: float,
    volumes: Floats, links: Integers,
) -> int:  # fmt: skip
    """The community of a node's neighbours that attracts it most beyond chance."""
    for arc in range(len(heads)):
        links[labels[heads[arc]]] += weights[arc]  # the unassigned go to the spare last place
    best: Any
    best, most = home, links[home] - penalty * volumes[home] if home >= 0 else -np.inf
    for head in heads:
        label = labels[head]
        if label >= 0 and links[label] and links[label] - penalty * volumes[label] > most:
            best, most = np.int64(label), links[label] - penalty * volumes[label]
        links[label] = 0
    return best


@inline
def _likeliest_resolution(
    starts: Integers, heads: Indices, weights: Integers, labels: Indices, volumes: Floats,
    total: float,
) -> float:  # fmt: skip
    """The one at which modularity is a likelihood (Newman, Phys. Rev. E 94, 052315, 2016)."""
    inside, expected = 0, 0.0
    for v in range(len(labels)):
        expected += (volumes[v] / total) ** 2
        for arc in range(starts[v], starts[v + 1]):
            inside += weights[arc] * (labels[heads[arc]] == labels[v])
    if not 0 < expected < inside / total < 1:
        return 1.0
    within, between = inside / total / expected, (1 - inside / total) / (1 - expected)
    return (within - between) / np.log(within / between)


@kernel
def _move_nodes(
    starts: Integers, heads: Indices, weights: Integers, strengths: Floats, labels: Indices,
    sweeps: int, keep_all: bool,
) -> None:  # fmt: skip
    """Assign the unassigned, from the cores outwards, and then move nodes while they gain."""
    n = len(labels)
    volumes, links = np.zeros(n + 1), np.zeros(n + 1, np.int64)
    queue, waiting = np.zeros(n, np.int32), np.zeros(n, np.int32)
    total, back = 0.0, 0
    for v in range(n):
        volumes[labels[v]] += strengths[v]
        total += strengths[v]
        if labels[v] < 0:
            for u in heads[starts[v] : starts[v + 1]]:
                if labels[u] >= 0:
                    queue[back], waiting[v] = v, 1
                    back += 1
                    break
    front, resolution = 0, 1.0
    for sweep in range(sweeps + 1):
        while front < back:
            v = queue[front]
            front += 1
            home, waiting[v] = np.int64(labels[v]), 0
            if keep_all and volumes[home] == strengths[v]:
                continue
            low, high = starts[v], starts[v + 1]
            volumes[home] -= strengths[v]
            penalty = resolution * strengths[v] / total
            best = _best_community(
                heads[low:high], weights[low:high], labels, home, penalty, volumes, links
            )
            labels[v] = best
            volumes[best] += strengths[v]
            if best == home:
                continue
            for u in heads[low:high]:
                if sweep == 0 and labels[u] < 0 and not waiting[u]:
                    queue[back], waiting[u] = u, 1
                    back += 1
                elif sweep > 0 and labels[u] != best:
                    waiting[u] = 1
        front = back = 0
        for v in range(n):
            if labels[v] >= 0 and (waiting[v] or sweep == 0):
                queue[back] = v
                back += 1
        if sweep == 0:
            resolution = _likeliest_resolution(starts, heads, weights, labels, volumes, total)
