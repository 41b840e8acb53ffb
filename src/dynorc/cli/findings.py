"""What `dynorc cluster` found, in the form that its files, picture and summary share."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from dynorc.curvature.result import Curvature, time_index
from dynorc.graph import Floats

if TYPE_CHECKING:
    from dynorc.communities.scales import Scale, Scan


@dataclass(frozen=True)
class Findings:
    """A finished scan. The user's labels and positions join it only here, after every choice."""

    scan: "Scan"
    requested: "Scale | None" = None  # by --communities
    labels: Any = None  # each node's label, or None for a node that has none
    positions: Floats | None = None
    automatic: bool = False  # whether the method was left to `auto`

    @property
    def curvature(self) -> Curvature:
        return self.scan.curvature

    @cached_property
    def scales(self) -> dict[str, "Scale"]:
        """The partitions to report, by the names of their columns; the requested one is first."""
        chosen = {f"scale_{scale.rank}": scale for scale in self.scan.robust}
        if self.requested is None:
            return chosen
        return {f"communities_{self.requested.n_communities}": self.requested} | chosen

    @cached_property
    def distinct(self) -> list["Scale"]:
        """Those partitions, each once: the requested one may also be a chosen one."""
        return list(dict.fromkeys(self.scales.values()))

    @cached_property
    def row(self) -> int:
        """The time to show: the first partition's, or else that at which the edges differ most."""
        for scale in self.scales.values():
            return time_index(self.curvature.times, scale.time)
        return int(np.argmax([kappa.std() for kappa in self.curvature.kappa]))

    @property
    def time(self) -> float:
        return float(self.curvature.times[self.row])

    def agreement(self, scales: Sequence["Scale"]) -> Floats:
        """Each scale's adjusted Rand index with the labels, over the nodes that have one."""
        from dynorc.communities.compare import distances_from, numbered

        assert self.labels is not None
        known = np.array([label not in (None, -1) for label in self.labels])
        found = [x.membership if known.all() else numbered(x.membership[known]) for x in scales]
        return 1 - distances_from(numbered(np.array(self.labels)[known]), np.array(found))[1]
