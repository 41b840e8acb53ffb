"""exp(-tL) as a polynomial in the walk, for many times and several measures at once."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from dynorc.accelerate import kernel, leaf
from dynorc.diffusion.walk import BLOCK, Walk
from dynorc.graph import Floats
from dynorc.parallel import Flag

LANES = 8  # measures that walk together, so that each edge is read once for all of them
_TERMS = 16  # terms kept before they are added to the sums
_TILE = 512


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
        width = -(-lengths[-1] // _TERMS) * _TERMS
        padded = np.zeros((len(weights), width))
        padded[:, : lengths[-1]] = weights[:, : lengths[-1]]
        return cls(padded, lengths.astype(np.int64), dropped, chebyshev)

    def apply(self, walk: Walk, start: Floats, stop: Flag, out: Floats) -> None:
        """Diffuse `start`, LANES x nodes, into `out`, times x LANES x nodes."""
        inflow = walk.inflow
        _sum_series(
            inflow.indptr.astype(np.uint32),
            inflow.indices.astype(np.uint32),
            inflow.data,
            start.T.copy(),
            self.weights,
            self.lengths,
            self.chebyshev,
            stop,
            out.reshape(len(out), -1),
        )


def diffuse(walk: Walk, series: Series, start: Floats, stop: Flag) -> Floats:
    """Any number of measures, as times x measures x nodes."""
    padded = np.zeros((-(-len(start) // LANES), LANES, walk.size))
    padded.reshape(-1, walk.size)[: len(start)] = start
    out = np.empty((len(padded), len(series.weights), LANES, walk.size))
    for lanes, part in zip(padded, out, strict=True):
        series.apply(walk, lanes, stop, part)
    return out.swapaxes(0, 1).reshape(len(series.weights), -1, walk.size)[:, : len(start)]


def _contracted(function: Any) -> Any:
    return leaf(function, fastmath={"contract"})


@_contracted
def _advance(
    first: Any, neighbour: Any, share: Floats, gain: float, memory: float, now: Floats, then: Floats
) -> None:
    """Overwrite the term before `now` with the one after it."""
    for node in range(len(now)):
        low, end, keep = np.int64(first[node]), np.int64(first[node + 1]), -memory
        while low < end:
            a = b = c = d = e = f = g = h = 0.0  # one register per lane
            for arc in range(low, min(low + BLOCK, end)):
                part, other = share[np.uint32(arc)], neighbour[np.uint32(arc)]
                a, b = a + part * now[other, 0], b + part * now[other, 1]
                c, d = c + part * now[other, 2], d + part * now[other, 3]
                e, f = e + part * now[other, 4], f + part * now[other, 5]
                g, h = g + part * now[other, 6], h + part * now[other, 7]
            sums = (a, b, c, d, e, f, g, h)
            for lane in range(LANES):
                then[node, lane] = gain * sums[lane] + keep * then[node, lane]
            low, keep = low + BLOCK, 1.0


@_contracted
def _add_terms(terms: Floats, weights: Floats, lengths: Any, base: int, out: Floats) -> None:
    for start in range(0, out.shape[1], _TILE):
        end = min(start + _TILE, out.shape[1])
        for time in range(len(out)):
            total = out[time, start:end]
            if base == 0:
                total[:] = 0.0
            for k in range(0, min(_TERMS, lengths[time] - base), 4):
                a, b = weights[time, base + k], weights[time, base + k + 1]
                c, d = weights[time, base + k + 2], weights[time, base + k + 3]
                p, q = terms[k, start:end], terms[k + 1, start:end]
                r, s = terms[k + 2, start:end], terms[k + 3, start:end]
                for i in range(len(total)):
                    total[i] += a * p[i] + b * q[i] + c * r[i] + d * s[i]


@kernel
def _sum_series(
    first: Any,
    neighbour: Any,
    share: Floats,
    now: Floats,
    weights: Floats,
    lengths: Any,
    chebyshev: bool,
    stop: Flag,
    out: Floats,
) -> None:
    size = len(now)
    then = np.zeros_like(now)
    terms = np.zeros((_TERMS, LANES, size))
    for k in range(lengths[-1]):
        if stop[0]:
            return
        term = terms[k % _TERMS]
        for node in range(size):
            for lane in range(LANES):
                term[lane, node] = now[node, lane]
        if k % _TERMS == _TERMS - 1 or k == lengths[-1] - 1:
            _add_terms(terms.reshape(_TERMS, -1), weights, lengths, k - k % _TERMS, out)
        memory = 1.0 if chebyshev and k > 0 else 0.0
        _advance(first, neighbour, share, 1.0 + memory, memory, now, then)
        now, then = then, now
