"""The result of a curvature computation."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from dynorc.graph import Floats, Indices, Network


@dataclass(frozen=True, eq=False)
class Curvature:
    """Curvatures of pairs of nodes at several times."""

    _network: Network
    _pairs: Indices  # positions in the network's nodes, one row per column of `kappa`
    _settings: dict[str, Any]  # weight, weight_as, length, method, tolerance, regularization
    times: Floats
    kappa: Floats  # times x edges
    error: Floats  # bounds |kappa - truth|; infinite where the method has no bound
    time_unit: str
    spectral_gap: float  # NaN if it is not resolved, or was not needed on a large graph

    @cached_property
    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """The pairs of nodes, by the user's own names."""
        return self._network.named(self._pairs)
