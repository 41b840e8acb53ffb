"""A scan's curvature, with the nodes and edges in an order that the input's cannot change."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dynorc.communities.compare import numbered
from dynorc.communities.evidence import NullModel
from dynorc.communities.level import Level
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
    _log_costs: dict[int, Floats] = field(default_factory=dict)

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
    def raw_times(self) -> Floats:
        unit = self.curvature.spectral_gap if self.curvature.time_unit == "gap" else 1
        with np.errstate(over="ignore"):
            return self.curvature.times / unit

    @cached_property
    def components(self) -> Indices:
        return numbered(self.ordered.network.components)

    def kappa(self, row: int) -> Floats:
        return self.curvature.kappa[row].take(self.columns)

    def log_cost(self, row: int) -> Floats:
        """The logarithm of W1."""
        if row not in self._log_costs:
            ratio = np.maximum(1 - self.kappa(row), _LEAST_COST)
            self._log_costs[row] = np.log(ratio * edge_distances(self.ordered.network))
        return self._log_costs[row]

    def evidence(self, labels: Indices) -> float:
        return self.model.evidence(labels) - self._evidence_floor

    def fields(self, level: Level, kappa0: str | float = "auto") -> dict[str, Any]:
        """The attributes of a level's `Scale`. `kappa0` is the scan's argument."""
        labels, in_users_order = numbered(level.labels), self.ordered.node_rank
        inside = self.model.inside(labels)
        if kappa0 == "auto":
            threshold, quality = self._implied_threshold(level.row, inside)
            walk = "regularised, " if level.origin == "regularised" else ""
            rule = f"{walk}cut {1 - inside.mean():.0%}"
        else:
            kappa, threshold = self.kappa(level.row), self.threshold(kappa0)
            quality = float(np.sum(kappa[inside] - threshold) / (np.abs(kappa).sum() or 1))
            rule = "max" if kappa0 == "max" else "fixed"
        fields = {
            "time": float(self.curvature.times[level.row]),
            "kappa0": threshold,
            "kappa0_rule": rule,
            "n_communities": int(labels.max()) + 1,
            "quality": quality,
            "evidence": self.evidence(labels),
            "reason": f"rejected: {level.reason}",
            "nodes": self.curvature.nodes,
            "membership": labels[in_users_order],
        }
        if level.confidence is not None and level.support is not None:
            support = np.empty(labels.max() + 1)
            support[labels] = level.support
            strength = "strong" if level.strong else "weak"
            reason = f"kept: {level.reason}; {strength}, with a stability of {level.stability:.2f}"
            reason += "" if level.real else " and no evidence for its splits or its merges"
            fields |= {"reason": reason, "measured": (level.confidence[in_users_order], support)}
        same = ("vi", "persistence", "rank", "stability", "strong", "origin")
        return fields | {name: getattr(level, name) for name in same}

    def threshold(self, kappa0: str | float) -> float:
        """The number that the paper's `kappa0` stands for."""
        earliest = int(self.curvature.times.argmin())
        return float(self.kappa(earliest).max() if kappa0 == "max" else kappa0)

    def _implied_threshold(self, row: int, inside: NDArray[np.bool_]) -> tuple[float, float]:
        """The kappa0 below which lie as many edges as are cut, and the geometric modularity."""
        log_cost, kept = self.log_cost(row), int(inside.sum())
        padded = np.r_[log_cost, log_cost.min() - 0.1, log_cost.max() + 0.1]
        border = np.partition(padded, (kept, kept + 1))[kept : kept + 2].mean()
        excess = border - log_cost
        quality = excess @ inside / (np.maximum(excess, 0).sum() or 1)
        return float(1 - np.exp(border) / self._median_distance), min(float(quality), 1.0)

    @cached_property
    def _median_distance(self) -> float:
        return float(np.median(edge_distances(self.ordered.network)))

    @cached_property
    def _evidence_floor(self) -> float:
        """Tiny components cost more to name than they save, and that is no fault of a partition."""
        return min(self.model.evidence(self.components), 0)
