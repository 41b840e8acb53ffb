"""The spectral gap, which sets the unit of time called "gap"."""

from contextlib import suppress

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh, splu

from dynorc.diffusion.directed import DirectedWalk, directed_gap
from dynorc.diffusion.lanczos import Lanczos
from dynorc.diffusion.walk import Walk
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Network
from dynorc.graph.network import once_per_network
from dynorc.parallel import one_blas_thread

_SMALLEST_GAP = 1e-10
_SMALL_NODES = 64
_DENSE_NODES = 400
_LARGE_NODES = 10_000
_MOST_LANCZOS_STEPS = 4000
_SMALLEST_LANCZOS_GAP = 1e-6  # its error is about 1e-15, however small the gap
_ROUGH_STEPS = 512


@once_per_network
def spectral_gap(network: Network) -> float:
    """The smallest non-zero eigenvalue of L on the largest connected component.

    Of several equally large components the slowest counts, whatever the order of the nodes.
    For a directed walk it is the least real part.
    """
    with one_blas_thread():
        gap = _slowest_of_largest(network)
    if not gap >= _SMALLEST_GAP:
        raise DynorcError(
            f"the spectral gap is below {_SMALLEST_GAP:g} and is not resolved in double precision: "
            "the graph is all but disconnected. Give times in raw units, or drop the weakest edges"
        )
    return gap


@once_per_network
def rough_gap(network: Network) -> float:
    """For a forecast: the least gap of any component, from above and without directions.

    It is within a factor of two down to about 2e-5.
    """
    lanczos = Lanczos(network.matrix(network.similarity), network.diffusion_components)
    steps = 16
    # After k steps, a mode is resolved if its rate is well above 1 / k^2.
    while (gap := lanczos.ends(steps)[0]) * steps**2 < 50 and steps < _ROUGH_STEPS:
        steps *= 2
    return gap


def small_gaps(network: Network, wanted: NDArray[np.intp]) -> Floats:
    """The gaps of these components of the diffusion, to about 1e-15, from full matrices.

    Each must have at least two nodes. Those of one size take one call, which suits many small ones.
    """
    label, gaps = network.diffusion_components, np.empty(len(wanted))
    sizes, moving = np.bincount(label), network.similarity > 0
    place = np.argsort(np.argsort(label, kind="stable")) - (np.cumsum(sizes) - sizes)[label]
    ends, similarity = network.edges[moving], network.similarity[moving] / network.similarity.max()
    root = np.sqrt(np.bincount(ends.ravel(), similarity.repeat(2)))
    entries, home = similarity / root[ends[:, 0]] / root[ends[:, 1]], label[ends[:, 0]]
    high, low = np.maximum(*place[ends.T]), np.minimum(*place[ends.T])
    for size in np.unique(sizes[wanted]):
        alike, layer = sizes[wanted] == size, np.full(len(sizes), -1)
        layer[wanted[alike]] = np.arange(alike.sum())
        steps, own = np.zeros((alike.sum(), size, size)), layer[home] >= 0
        steps[layer[home[own]], high[own], low[own]] = entries[own]
        gaps[alike] = 1 - np.linalg.eigvalsh(steps)[:, -2]
    return gaps


def _slowest_of_largest(network: Network) -> float:
    component = network.components if network.direction else network.diffusion_components
    sizes = np.bincount(component)
    pieces = np.flatnonzero(sizes == sizes.max())
    if len(pieces) > 1 and network.direction is None and sizes.max() <= _SMALL_NODES:
        pieces = pieces[[small_gaps(network, pieces).argmin()]]
    members, ends = np.argsort(component, kind="stable"), np.cumsum(sizes)[pieces]
    largest = [members[end - sizes.max() : end] for end in ends]
    if network.direction is not None:
        walk = DirectedWalk.of(network)
        return min(directed_gap(walk.within(nodes)) for nodes in largest)
    similarity = network.matrix(network.similarity)
    return min(_gap(similarity[nodes][:, nodes]) for nodes in largest)


def _gap(similarity: sparse.csr_array) -> float:
    crowded = False
    if similarity.shape[0] > _LARGE_NODES:
        gap = _converged_gap(similarity)
        if gap is not None and gap > _SMALLEST_LANCZOS_GAP:
            return gap
        crowded = gap is None
    walk = Walk.on(similarity)
    root = np.sqrt(walk.degree)
    stationary = root / np.linalg.norm(root)
    mode = _slowest_mode(walk, stationary, crowded)
    mode = mode - stationary * (stationary @ mode)
    # Summing squared differences keeps the digits that 1 - eigenvalue would cancel.
    step = walk.step.tocoo()
    rise = mode[step.row] - mode[step.col] * (root[step.row] / root[step.col])
    return float(step.data @ rise**2 / (2 * mode @ mode))


def _converged_gap(similarity: sparse.csr_array) -> float | None:
    """The value alone needs no basis, which is most of ARPACK's work and memory."""
    lanczos = Lanczos(similarity, np.zeros(similarity.shape[0], np.int32))
    steps, previous = 32, np.inf
    while steps < _MOST_LANCZOS_STEPS:
        gap = lanczos.ends(steps)[0]
        if previous - gap <= 1e-11 * gap + 1e-15:
            return gap
        previous, steps = gap, steps + steps // 4
    return None


def _slowest_mode(walk: Walk, stationary: Floats, crowded: bool) -> Floats:
    size = walk.size
    if size <= _DENSE_NODES:
        deflated = walk.symmetric.toarray() - 3 * np.outer(stationary, stationary)
        return linalg.eigh(deflated, driver="evd")[1][:, -1]

    def step(vector: Floats) -> Floats:
        return walk.symmetric @ vector + 2 * vector - 3 * stationary * (stationary @ vector)

    start = np.random.default_rng(0).standard_normal(size)
    if not crowded:
        with suppress(ArpackNoConvergence):
            operator = LinearOperator((size, size), step, dtype=float)
            return eigsh(operator, 1, which="LA", v0=start, ncv=40, maxiter=100, tol=1e-13)[1][:, 0]
    # Slow modes crowd together in long, thin graphs, and those factorise well.
    shifted = sparse.csc_array((1 + _SMALLEST_GAP) * sparse.eye_array(size) - walk.symmetric)
    factors = splu(shifted, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0)

    def invert(vector: Floats) -> Floats:
        solved = factors.solve(vector - stationary * (stationary @ vector))
        return solved - stationary * (stationary @ solved)

    try:
        operator = LinearOperator((size, size), invert, dtype=float)
        return eigsh(operator, 1, which="LA", v0=start, maxiter=100, tol=1e-10)[1][:, 0]
    except ArpackNoConvergence:
        raise DynorcError("the spectral gap is not resolved: give times in raw units") from None
