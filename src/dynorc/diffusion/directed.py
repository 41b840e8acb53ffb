"""The diffusion of a walk that follows arcs and teleports, as in PageRank (Brin & Page 1998).

Let S follow the arcs in proportion to their similarity, and jump from a node with no way out to any
node of its weakly connected component. With the teleport probability a, the walk is
P = (1 - a) S + a U, where U always jumps. U cancels the difference of two measures, so

    p_i(t) - p_j(t) = exp(-a t) (delta_i - delta_j) exp(-(1 - a) t (I - S)).

S has complex eigenvalues, which rules out Chebyshev terms. Poisson-weighted powers serve instead
(uniformisation, Jensen 1953). They never subtract, so each mass is accurate relative to itself.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse
from scipy.sparse.linalg import ArpackError, LinearOperator, eigs, spsolve

from dynorc.diffusion.series import Series
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Indices, Network
from dynorc.messages import option
from dynorc.parallel import Flag

TERMS = 16  # powers kept before they are added to the sums
_MOST_STEPS = 50_000
_SETTLING_STEPS, _SETTLED = 1000, 1e-14  # the default teleport takes under half of these
_LEAST_TELEPORT = 1e-10
_DENSE_NODES = 300
_MOST_DENSE_NODES = 1500  # where the iteration for the gap fails


@dataclass(frozen=True, eq=False)
class DirectedWalk:
    """P = (1 - teleport) S + teleport U."""

    arcs: sparse.csr_array  # similarities
    component: Indices  # of each node, numbered from 0
    teleport: float

    @classmethod
    def of(cls, network: Network) -> "DirectedWalk":
        assert network.direction is not None
        return cls(network.arcs(), network.components, network.direction.teleport)

    def within(self, nodes: NDArray[np.integer]) -> "DirectedWalk":
        """The walk on one whole component, with its nodes in this order."""
        arcs = self.arcs[nodes][:, nodes]
        return DirectedWalk(arcs, np.zeros(len(nodes), np.int32), self.teleport)

    @property
    def size(self) -> int:
        return len(self.component)

    @cached_property
    def shares(self) -> sparse.csr_array:
        """S, but for the rows of the nodes with no way out, which are empty."""
        shares = self.arcs.copy()
        shares.data /= shares.data.max(initial=0)
        shares.data /= np.repeat(shares.sum(axis=1), np.diff(shares.indptr))
        return shares

    @cached_property
    def _inflow(self) -> sparse.csr_array:
        """Row u holds the shares of other nodes' mass that reach u along arcs."""
        return sparse.csr_array((1 - self.teleport) * self.shares.T)

    @cached_property
    def _jumps(self) -> sparse.csr_array:
        """Row c holds the shares of the nodes' mass that jump to each node of component c."""
        leaving = np.where(np.diff(self.arcs.indptr) == 0, 1.0, self.teleport)
        sizes, (nodes,) = np.bincount(self.component), np.nonzero(leaving)
        home = self.component[nodes]
        return sparse.csr_array(
            (leaving[nodes] / sizes[home], (home, nodes)), (len(sizes), self.size)
        )

    @cached_property
    def roundoff(self) -> float:
        """Bounds the relative rounding error of one step, that of forming P included."""
        sums = (self.arcs, self._inflow, self._jumps)
        return (sum(int(np.diff(matrix.indptr).max()) for matrix in sums) + 8) * ROUNDOFF

    def step(self, measures: Floats) -> Floats:
        """One step of each column."""
        moved = self._inflow @ measures
        if self._jumps.nnz:
            landing = self._jumps @ measures
            moved += landing if len(landing) == 1 else landing[self.component]
        return moved

    def stationary(self, exact: bool) -> Floats:
        """Each component's PageRank: the limit of the diffusion from its uniform measure.

        If the walk settles slowly, only the `exact` one is worth a factorisation.
        """
        measure = 1 / np.bincount(self.component)[self.component]
        for _ in range(_SETTLING_STEPS):
            change = (self.step(measure) - measure) / 2  # half steps damp a periodic walk
            measure += change
            if np.all(np.abs(change) <= _SETTLED * measure):
                return measure
        if exact:
            following = (1 - max(self.teleport, _LEAST_TELEPORT)) * self.shares.T
            measure = spsolve((sparse.eye_array(self.size) - following).tocsc(), np.ones(self.size))
        return measure / np.bincount(self.component, measure)[self.component]


class DirectedDiffusion:
    """Diffuses point masses to ascending raw times, dropping at most `precision` of their mass."""

    def __init__(self, walk: DirectedWalk, times: Floats, precision: float, stop: Flag) -> None:
        series = power_series(times, precision)
        used = np.arange(series.lengths[-1]) < series.lengths[:, None]
        self._walk, self._stop = walk, stop
        self._weights = series.weights[:, : series.lengths[-1]] * used
        self.relative_error = (series.lengths + 2) * (walk.roundoff + 8 * ROUNDOFF)
        self.missing_mass = series.dropped

    def __call__(self, nodes: Indices) -> Floats:
        """The measures started at `nodes`, as times x nodes x all nodes."""
        power = np.zeros((self._walk.size, len(nodes)))
        power[nodes, np.arange(len(nodes))] = 1
        return self.spread(power)

    def spread(self, power: Floats) -> Floats:
        """The measures started from these columns, as times x columns x all nodes."""
        total, powers = np.zeros((len(self._weights), power.size)), np.empty((TERMS, power.size))
        for first in range(0, self._weights.shape[1], TERMS):
            if self._stop[0]:
                break
            weights = self._weights[:, first : first + TERMS]
            for k in range(weights.shape[1]):
                powers[k], power = power.ravel(), self._walk.step(power)
            total += weights @ powers[: weights.shape[1]]
        return np.ascontiguousarray(total.reshape(len(total), *power.shape).swapaxes(1, 2))


def power_series(times: Floats, precision: float) -> Series:
    """The diffusion at ascending raw times, in powers of the walk."""
    if times[-1] > _MOST_STEPS:
        raise DynorcError(
            f"the directed walk would take over {_MOST_STEPS:,} steps: ask for earlier times, "
            f"or give a larger {option('teleport')}"
        )
    return Series.in_powers(times, precision)


def settled_time(teleport: float, precision: float) -> float:
    """The raw time by which all but `precision` of the mass has teleported."""
    return -float(np.log(precision)) / teleport if teleport else np.inf


def directed_measures(walk: DirectedWalk, times: Floats, nodes: Indices, stop: Flag) -> Floats:
    """The measures started at `nodes`, as ascending times x nodes x all nodes."""
    settled = np.minimum(times, settled_time(walk.teleport, ROUNDOFF))
    diffusion = DirectedDiffusion(walk, settled, ROUNDOFF, stop)
    measures = np.empty((len(times), len(nodes), walk.size))
    for first in range(0, len(nodes), TERMS):
        measures[:, first : first + TERMS] = diffusion(nodes[first : first + TERMS])
    return measures


def directed_gap(walk: DirectedWalk) -> float:
    """The rate at which the slowest mode of one component decays.

    This is the least real part of an eigenvalue of L = I - P, but for the stationary mode's 0. It
    is at least the teleport probability.
    """
    size = walk.size
    if walk.teleport == 1:
        return 1.0
    if size > _DENSE_NODES:
        # Taking a measure's total out of every node moves the eigenvalue 1 to -1, and no other.
        operator = LinearOperator((size, size), lambda x: walk.step(x) - 2 * x.mean(), dtype=float)
        start = np.random.default_rng(0).standard_normal(size)
        try:
            found, _ = eigs(operator, 4, which="LR", v0=start, ncv=60, maxiter=100, tol=1e-10)
            return max(1 - float(found.real.max()), walk.teleport)
        except ArpackError:  # on a long cycle, say, the eigenvalues crowd together
            if size > _MOST_DENSE_NODES:
                raise DynorcError(
                    "the spectral gap of the directed walk is not resolved: give times in raw units"
                ) from None
    second = np.sort(linalg.eigvals(walk.step(np.eye(size))).real)[-2]
    return max(1 - float(second), walk.teleport)
