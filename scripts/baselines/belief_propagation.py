"""Belief propagation with modularity as the energy (Zhang and Moore, PNAS 111, 18144, 2014).

With strengths d, total weight m and theta_t = sum_j d_j psi_t^j, node i tells its neighbour k

    psi_t^{i->k}  ∝  exp(-beta d_i theta_t / 2m)
                     prod_{j != k} (1 + psi_t^{j->i} (exp(beta w_ij) - 1))

and its own marginal psi^i is the same product over all its neighbours.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from dynorc.accelerate import kernel
from scripts.baselines.contract import Labels, renumber
from scripts.baselines.scores import modularity

Floats = NDArray[np.float64]

# Marginals this close to 1/q on average are the uniform fixed point, which says "no structure".
_UNIFORM = 0.01


def belief_propagation(
    adjacency: csr_array,
    seed: int,
    *,
    max_iterations: int = 100,
    tolerance: float = 1e-4,
    reruns: int = 5,
    threshold: float = 0.005,
    max_groups: int = 7,
) -> Labels:
    """Keep each further group that raises the retrieval modularity by `threshold` or more.

    Where the messages settle on uniform beliefs, or never settle, the method's own answer is that
    there is no significant structure: one community.
    """
    generator = np.random.default_rng(seed)
    best, best_modularity = np.zeros(adjacency.shape[0], dtype=np.int64), 0.0
    for groups in range(2, max_groups + 1):
        attempts = (
            marginals(adjacency, groups, generator, max_iterations, tolerance)
            for _ in range(reruns)
        )
        beliefs = next((beliefs for beliefs in attempts if beliefs is not None), None)
        if beliefs is None or np.mean(beliefs.max(axis=1)) < 1 / groups + _UNIFORM:
            continue
        labels = renumber(beliefs.argmax(axis=1))
        retrieval = modularity(adjacency, labels)
        if retrieval < best_modularity + threshold:
            break
        best, best_modularity = labels, retrieval
    return best


def marginals(
    adjacency: csr_array,
    groups: int,
    generator: np.random.Generator,
    max_iterations: int,
    tolerance: float,
) -> Floats | None:
    """Each node's beliefs, nodes x groups, from a random start; None if they do not settle."""
    weights = csr_array(adjacency / adjacency.data.mean()).sorted_indices()
    strengths = weights.sum(axis=1)
    beta = inverse_temperature(np.diff(weights.indptr), groups)
    # Listing the entries by column gives, for each one, the place of its mirror image.
    mirror = np.argsort(weights.indices, kind="stable")
    incoming = generator.dirichlet(np.full(groups, 2.0), weights.nnz)
    beliefs = np.full((len(strengths), groups), 1 / groups)
    couplings = np.expm1(beta * weights.data)
    for _ in range(max_iterations):
        order = generator.permutation(len(strengths))
        change = _sweep(
            order, weights.indptr, mirror, couplings, strengths, beta, incoming, beliefs
        )
        if change / weights.nnz < tolerance:
            return beliefs
    return None


def inverse_temperature(degrees: NDArray[np.int32], groups: int) -> float:
    """Zhang and Moore's beta*, where a random graph of these degrees turns into a spin glass."""
    excess_degree = np.sum(degrees.astype(float) ** 2) / np.sum(degrees) - 1
    return float(np.log1p(groups / max(np.sqrt(excess_degree) - 1, 0.1)))


@kernel
def _sweep(
    order: NDArray[np.int64],
    starts: NDArray[np.int32],
    mirror: NDArray[np.int64],
    couplings: Floats,
    strengths: Floats,
    beta: float,
    incoming: Floats,
    beliefs: Floats,
) -> float:
    """Update one node at a time, since the field oscillates if all move at once.

    Returns the sum over messages of the largest change in each.
    """
    groups = beliefs.shape[1]
    theta, product, message = np.zeros(groups), np.empty(groups), np.empty(groups)
    total = change = 0.0
    for node in order:
        total += strengths[node]
        for group in range(groups):
            theta[group] += strengths[node] * beliefs[node, group]
    for node in order:
        top = -np.inf
        for group in range(groups):
            product[group] = -beta * strengths[node] * theta[group] / total
            for arc in range(starts[node], starts[node + 1]):
                product[group] += np.log1p(incoming[arc, group] * couplings[arc])
            top = max(top, product[group])
        norm = 0.0
        for group in range(groups):
            product[group] = np.exp(product[group] - top)
            norm += product[group]
        for group in range(groups):
            theta[group] += strengths[node] * (product[group] / norm - beliefs[node, group])
            beliefs[node, group] = product[group] / norm
        for arc in range(starts[node], starts[node + 1]):
            norm = largest = 0.0
            for group in range(groups):
                message[group] = product[group] / (1 + incoming[arc, group] * couplings[arc])
                norm += message[group]
            for group in range(groups):
                largest = max(largest, abs(message[group] / norm - incoming[mirror[arc], group]))
                incoming[mirror[arc], group] = message[group] / norm
            change += largest
    return change
