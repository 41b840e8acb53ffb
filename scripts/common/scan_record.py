"""A scan over time as plain arrays, the same for geometric modularity and Markov stability."""

from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Plateau:
    """Consecutive times of a scan, by position, that hold nearly the same partition."""

    first: int
    last: int
    centre: int  # the time whose partition is the most typical of them


@dataclass(frozen=True, eq=False)
class ScanRecord:
    nodes: NDArray  # names
    times: NDArray[np.float64]  # gap units, ascending
    labels: NDArray[np.int32]  # times x nodes: the best partition at each time
    vi: NDArray[np.float64]  # normalised variation of information among the runs at each time
    vi_between: NDArray[np.float64]  # times x times, between the best partitions

    @property
    def n_communities(self) -> NDArray[np.int64]:
        return np.array([len(np.unique(labels)) for labels in self.labels])

    def save(self, path: Path) -> None:
        with path.open("wb") as file:
            np.savez_compressed(file, **{f.name: getattr(self, f.name) for f in fields(self)})

    @classmethod
    def load(cls, path: Path) -> "ScanRecord":
        with np.load(path) as arrays:
            return cls(**arrays)

    def nearest(self, log10_time: float) -> int:
        """The position of the scanned time nearest to this one."""
        return int(np.abs(np.log10(self.times) - log10_time).argmin())

    def stable_scales(self, max_vi: float, min_decades: float) -> list[Plateau]:
        """The scales that the paper picks by eye, as a rule; the longest comes first.

        A plateau lasts at least `min_decades`. Throughout it the runs agree, and any two best
        partitions agree, to `max_vi`. Trivial partitions always agree, so they do not count.
        """
        free = (self.vi <= max_vi) & ~np.array([is_trivial(labels) for labels in self.labels])
        log_times = np.log10(self.times)
        plateaus = []
        while free.any():
            starts = np.flatnonzero(free).tolist()
            spans = [(first, self._reach(first, free, max_vi)) for first in starts]
            first, last = max(spans, key=lambda span: span[1] - span[0])
            if round(log_times[last] - log_times[first], 9) < min_decades:
                break
            inside = slice(first, last + 1)
            disagreement = self.vi[inside] + self.vi_between[inside, inside].mean(axis=1)
            typical = np.flatnonzero(np.isclose(disagreement, disagreement.min()))
            plateaus.append(Plateau(first, last, first + int(typical[len(typical) // 2])))
            free[inside] = False
        return plateaus

    def vi_minima(self, min_depth: float) -> NDArray[np.int64]:
        """The positions where VI among runs has a minimum at least this deep on both sides."""
        from scipy.signal import find_peaks  # slow to load, and the scans have no use for it

        minima = find_peaks(-self.vi, prominence=min_depth)[0]
        return minima[[not is_trivial(self.labels[time]) for time in minima]]

    def _reach(self, first: int, free: NDArray[np.bool_], max_vi: float) -> int:
        """The last time of the longest plateau that starts at `first`."""
        for time in range(first + 1, len(free)):
            if not free[time] or self.vi_between[time, first:time].max() > max_vi:
                return time - 1
        return len(free) - 1


def is_trivial(labels: NDArray[np.int32]) -> bool:
    """Whether most nodes stand alone, or nine in ten stand together."""
    _, sizes = np.unique(labels, return_counts=True)
    return bool((sizes == 1).sum() > len(labels) / 2 or sizes.max() > 0.9 * len(labels))
