"""What every method is asked, and the three answers that it gives."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from dynorc.graph import Floats, Indices, Network

MIXED = 1e-9  # of their distance: so near to their limit, two diffusions have no separation


@dataclass(frozen=True, eq=False)
class Request:
    """The curvatures wanted: these pairs of nodes, at these distinct, ascending raw times."""

    network: Network
    pairs: Indices
    times: Floats
    threads: int = 1
    progress: bool = False


class Values(NamedTuple):
    """Curvatures and true bounds on their errors, each as times x pairs."""

    kappa: Floats
    error: Floats
    typical_error: Floats | None = None  # of an estimate, at each time; NaN where not measured
    separation: Floats | None = None  # of each pair at `separating_row`, if a sketch was asked


class Method(ABC):
    """A way to compute curvature. Each is a dataclass whose fields are its options."""

    name: ClassVar[str]

    @abstractmethod
    def values(self, request: Request) -> Values:
        """Compute what was asked."""

    @abstractmethod
    def memory(self, request: Request) -> float:
        """Roughly the bytes needed beside the result, by all threads together."""

    @abstractmethod
    def seconds(self, request: Request) -> float:
        """Roughly the processor time needed, from the sizes alone."""

    @property
    def accuracy(self) -> float:
        """The error bound that the method aims for; infinite if it has none."""
        return float("inf")
