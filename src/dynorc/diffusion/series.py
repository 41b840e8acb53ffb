"""exp(-tL) as a polynomial in the walk, for many times and several measures at once."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy import uint64
from numpy.typing import NDArray
from scipy import special

from dynorc.accelerate import kernel
from dynorc.diffusion.lanes import LANES, loader, plus, scaled, store, zero_rows
from dynorc.diffusion.walk import BLOCK, Walk
from dynorc.graph import Floats
from dynorc.parallel import Flag

_TERMS = 16  # terms kept before they are added to the sums
_TERMS_BYTES = 2**28
_TILE = 32  # nodes whose terms stay in the cache while every time takes its share
_load = loader(LANES)


@dataclass(frozen=True, eq=False)
class Series:
    """Row r of `weights` gives the r-th time's share of each term; times ascend."""

    weights: Floats
    lengths: NDArray[np.int64]  # terms used by each time
    dropped: Floats  # bounds the sum of the weights left out
    chebyshev: bool

    @classmethod
    def in_chebyshev(cls, times: Floats, precision: float) -> "Series":
        """Terms T_k(P): about sqrt(t) of them, accurate in the walk's norm."""
        orders = np.arange(int(13 * np.sqrt(times[-1])) + 60)
        weights = special.ive(orders, times[:, None]) * np.where(orders, 2, 1)
        return cls._cut(weights, precision, chebyshev=True)

    @classmethod
    def in_powers(cls, times: Floats, precision: float) -> "Series":
        """Terms P^k with Poisson weights: about t of them, and nothing ever cancels."""
        orders = np.arange(1, int(times[-1] + 40 * np.sqrt(times[-1])) + 200)
        weights = np.empty((len(times), len(orders) + 1))
        for row, time in zip(weights, times, strict=True):
            peak = int(time)  # ratios outwards from the peak neither overflow nor lose digits
            row[peak] = 1
            row[peak + 1 :] = np.cumprod(time / orders[peak:])
            row[:peak] = np.cumprod(orders[:peak][::-1] / time)[::-1]
        return cls._cut(weights / weights.sum(axis=1, keepdims=True), precision, chebyshev=False)

    @classmethod
    def _cut(cls, weights: Floats, precision: float, chebyshev: bool) -> "Series":
        tails = np.cumsum(weights[:, ::-1], axis=1)[:, ::-1]
        lengths = np.maximum.accumulate(np.sum(tails[:, :-1] > precision, axis=1))
        dropped = 1.01 * tails[np.arange(len(tails)), lengths]
        return cls(weights[:, : lengths[-1]].copy(), lengths.astype(np.int64), dropped, chebyshev)

    def apply(self, walk: Walk, start: Floats, stop: Flag, out: Floats) -> None:
        """Diffuse `start`, LANES x nodes, into `out`, times x LANES x nodes."""
        inflow, kept = walk.inflow, min(_TERMS, max(3, _TERMS_BYTES // start.nbytes))
        terms = zero_rows(kept * walk.size + 1)
        terms[: walk.size] = start.T
        arcs = inflow.indptr.astype(np.uint32), inflow.indices.astype(np.uint32), inflow.data
        _sum_series(*arcs, self.weights, self.lengths, self.chebyshev, terms, stop, out)


def diffuse(walk: Walk, series: Series, start: Floats, stop: Flag) -> Floats:
    """Any number of measures, as times x measures x nodes."""
    padded = np.zeros((-(-len(start) // LANES), LANES, walk.size))
    padded.reshape(-1, walk.size)[: len(start)] = start
    out = np.empty((len(padded), len(series.weights), LANES, walk.size))
    for lanes, part in zip(padded, out, strict=True):
        series.apply(walk, lanes, stop, part)
    return out.swapaxes(0, 1).reshape(len(series.weights), -1, walk.size)[:, : len(start)]


@partial(kernel, _nrt=False, fastmath={"contract"})
def _sum_series(
    first: Any,
    neighbour: Any,
    share: Floats,
    weights: Floats,
    lengths: Any,
    chebyshev: bool,
    terms: Floats,
    stop: Flag,
    out: Floats,
) -> None:
    """Add the weighted terms to `out`. `terms` holds the last few, and then a spare row."""
    size, spare = len(first) - 1, len(terms) - 1
    kept = spare // size
    for k in range(lengths[len(lengths) - 1]):
        if stop[0]:
            return
        if k % kept == kept - 1 or k == lengths[len(lengths) - 1] - 1:
            base = k - k % kept
            for tile in range(0, size, _TILE):
                for time in range(len(out)):
                    count, due = min(kept, lengths[time] - base), weights[time, base:]
                    for node in range(tile, min(tile + _TILE, size) if count > 0 else tile):
                        sums = scaled(due[0], _load(terms, node))
                        for term in range(1, count):
                            sums = plus(sums, due[uint64(term)], _load(terms, term * size + node))
                        store(terms, spare, sums)
                        for lane in range(LANES):
                            so_far = out[time, lane, uint64(node)] if base else 0.0
                            out[time, lane, uint64(node)] = so_far + terms[uint64(spare), lane]

        # The next term is P x, or for Chebyshev's recurrence 2 P x less the term before x.
        before, now, after = (k - 1) % kept * size, k % kept * size, (k + 1) % kept * size
        gain, memory = (2.0, -1.0) if chebyshev and k else (1.0, 0.0)
        for node in range(size):
            arc, end = uint64(first[node]), uint64(first[node + 1])
            following = scaled(memory, _load(terms, before + node))
            while arc < end:
                sums, last = scaled(0, following), min(arc + uint64(BLOCK), end)
                while arc < last:
                    sums = plus(sums, share[arc], _load(terms, now + neighbour[arc]))
                    arc += uint64(1)
                following = plus(following, gain, sums)
            store(terms, after + node, following)
