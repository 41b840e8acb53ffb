"""A scan's curvature, with the nodes and edges in an order that the input's cannot change."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dynorc.communities.compare import numbered
from dynorc.communities.evidence import NullModel
from dynorc.communities.level import Doubt, Level
from dynorc.communities.settings import TIMES
from dynorc.curvature.result import Curvature
from dynorc.curvature.sketch.distances import edge_distances
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Indices
from dynorc.graph.order import Sorted
from dynorc.graph.pairs import find_pairs

_LEAST_COST = 1e-8  # of 1 - kappa: below it, a logarithm would magnify rounding errors


@dataclass(frozen=True, eq=False)
class Costs:
    """Rows are the curvature's times. Pairs of nodes that are no edges play no part."""

    curvature: Curvature
    ordered: Sorted
    columns: NDArray[np.intp]  # of the curvature, for each edge in the standard order
    model: NullModel

    @classmethod
    def of(cls, curvature: Curvature, ordered: Sorted) -> "Costs":
        edges = ordered.network.edges
        if curvature.pairs is curvature.network.edges:
            columns = np.empty(len(edges), np.intp)
            columns[ordered.edge_rank] = np.arange(len(edges))
        else:
            columns = find_pairs(edges, ordered.node_rank.astype(np.int32)[curvature.pairs])
        if missing := int(np.sum(columns < 0)):
            raise DynorcError(
                f"communities need the curvature of every edge, but this one lacks {missing} "
                f"of {len(columns)}: compute it again without edges=, or pass the graph itself"
            )
        if not np.isfinite(curvature.kappa).all():
            raise DynorcError("the curvature holds NaN or infinite values: compute it again")
        return cls(curvature, ordered, columns, NullModel.of(ordered.network))

    @cached_property
    def components(self) -> Indices:
        return numbered(self.ordered.network.components)

    def rows(self, count: int) -> list[int]:
        """A time for each copy: the nearest to each of TIMES in turn, of those least used."""
        times, rows = self.curvature.raw_times, []
        logs, uses = np.log(times.clip(1e-300, 1e300)), np.where(times, 0, np.inf)
        for wanted in np.resize(np.log(TIMES), count):
            rows.append(int(np.lexsort((np.abs(logs - wanted), uses))[0]))
            uses[rows[-1]] += 1
        return rows

    def kappa(self, row: int, edges: NDArray[np.intp] | slice = slice(None)) -> Floats:
        return self.curvature.kappa[row].take(self.columns[edges])

    def log_cost(self, row: int, edges: NDArray[np.intp] | slice = slice(None)) -> Floats:
        """The logarithm of W1."""
        return np.log(np.maximum(1 - self.kappa(row, edges), _LEAST_COST) * self._distances[edges])

    def evidence(self, labels: Indices) -> float:
        return self.model.evidence(labels) - self._evidence_floor

    def fields(self, level: Level) -> dict[str, Any]:
        """The attributes of a level's `Scale`."""
        labels, in_users_order = numbered(level.labels), self.ordered.node_rank
        fields = {
            "time": float(self.curvature.times[level.row]),
            "n_communities": int(labels.max()) + 1,
            "evidence": self.evidence(labels),
            "reason": f"rejected: {level.reason}",
            "nodes": self.curvature.nodes,
            "membership": labels[in_users_order],
        }
        if level.doubts is not None and level.confidence is not None and level.support is not None:
            support, strong = np.empty(labels.max() + 1), np.empty(labels.max() + 1, bool)
            support[labels], strong[labels] = level.support, level.doubts == 0
            held = np.bitwise_or.reduce(level.doubts)
            doubts = ", and ".join(words for doubt, words in Doubt.WORDS.items() if held & doubt)
            verdict = f"weak, because {doubts}" if doubts else "strong"
            fields |= {
                "reason": f"kept: {level.reason}; {verdict}",
                "measured": (level.confidence[in_users_order], support),
                "strong_by_community": strong,
            }
        same = ("vi", "rank", "stability", "strong", "origin")
        return fields | {name: getattr(level, name) for name in same} | level.further

    @cached_property
    def _distances(self) -> Floats:
        """The sketch found its own in the standard order, by searches of limited size."""
        if self.curvature.method == "sketch":
            return edge_distances(self.ordered.network)
        return self.curvature.distances.take(self.columns)

    @cached_property
    def _evidence_floor(self) -> float:
        """Tiny components cost more to name than they save, and that is no fault of a partition."""
        return min(self.model.evidence(self.components), 0)
