"""Belief propagation with modularity as the energy (Zhang and Moore, PNAS 111, 18144, 2014).

With strengths d, total weight m and theta_t = sum_j d_j psi_t^j, node i tells its neighbour k

    psi_t^{i->k}  ∝  exp(-beta d_i theta_t / 2m)
                     prod_{j != k} (1 + psi_t^{j->i} (exp(beta w_ij) - 1))

and its own marginal psi^i is the same product over all its neighbours. There are two forms:

                        belief_propagation         belief_propagation_cdlib
    beta* comes from    the excess degree          the mean degree
    nodes move          one at a time              all at once
    it has settled by   the messages' mean change  the Euclidean norm of the marginals' change
    uniform marginals   mean no structure          are rounded to a partition like any others

The paper's tables list cdlib's defaults, so the second is the one that it most likely ran.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from dynorc.accelerate import kernel
from scripts.common.methods.contract import Labels, by_component, renumber
from scripts.common.methods.scores import modularity

TITLE = "Belief propagation"
SOURCE = "Zhang and Moore (2014)"
CODE = "this project"
IN_PAPER = False
LOOK = {"color": "#0072B2", "marker": "^", "linestyle": "--", "markerfacecolor": "white"}
RANGES = {
    "max_iterations": {"minimum": 1},
    "tolerance": {"exclusiveMinimum": 0},
    "reruns": {"minimum": 1},
    "threshold": {"exclusiveMinimum": 0},
    "max_groups": {"minimum": 2},
}

Floats = NDArray[np.float64]

# Marginals this close to 1/q on average are the uniform fixed point, which says "no structure".
_UNIFORM = 0.01
_HUGE = 1e100  # a product over neighbours is rescaled here, long before it overflows


def communities(
    adjacency: csr_array,
    seed: int,
    *,
    max_iterations: int = 100,
    tolerance: float = 1e-4,
    reruns: int = 5,
    threshold: float = 0.005,
    max_groups: int = 7,
) -> Labels:
    """Zhang and Moore's form. Uniform marginals, or none that settle, give one community."""
    generator = np.random.default_rng(seed)

    def attempt(piece: csr_array, groups: int) -> Floats | None:
        return marginals(piece, groups, generator, max_iterations, tolerance)

    return by_component(
        lambda piece: add_groups(piece, attempt, reruns, threshold, max_groups, _UNIFORM), adjacency
    )


def add_groups(
    adjacency: csr_array,
    attempt: Callable[[csr_array, int], Floats | None],
    reruns: int,
    threshold: float,
    max_groups: int,
    least_bias: float,
) -> Labels:
    """Keep each further group that raises the retrieval modularity by `threshold` or more."""
    best, best_modularity = np.zeros(adjacency.shape[0], dtype=np.int64), 0.0
    for groups in range(2, max_groups + 1):
        attempts = (attempt(adjacency, groups) for _ in range(reruns))
        beliefs = next((beliefs for beliefs in attempts if beliefs is not None), None)
        if beliefs is None or np.mean(beliefs.max(axis=1)) < 1 / groups + least_bias:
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
    *,
    as_cdlib: bool = False,
) -> Floats | None:
    """Each node's beliefs, nodes x groups, from a random start; None if they do not settle."""
    weights = csr_array(adjacency / adjacency.data.mean()).sorted_indices()
    strengths, degrees = weights.sum(axis=1), np.diff(weights.indptr).astype(float)
    branching = degrees.mean() if as_cdlib else np.sum(degrees**2) / np.sum(degrees) - 1
    beta = inverse_temperature(branching, groups)
    # Listing the entries by column gives, for each one, the place of its mirror image.
    mirror = np.argsort(weights.indices, kind="stable")
    graph = (weights.indptr.astype(np.int64), mirror, np.expm1(beta * weights.data), strengths)

    def random_rows(count: int) -> Floats:
        rows = generator.random((count, groups))
        return rows / rows.sum(axis=1, keepdims=True)

    messages, beliefs = random_rows(weights.nnz), random_rows(len(strengths))
    for _ in range(max_iterations):
        if as_cdlib:
            before, order = beliefs.copy(), np.arange(len(strengths))
            _sweep(order, *graph, beta, messages.copy(), messages, beliefs, False)
            change = np.linalg.norm(beliefs - before)
        else:
            order = generator.permutation(len(strengths))
            change = _sweep(order, *graph, beta, messages, messages, beliefs, True) / weights.nnz
        if change < tolerance:
            return beliefs
    return None


def inverse_temperature(branching: float, groups: int) -> float:
    """Zhang and Moore's beta*, where a random graph that branches so turns into a spin glass."""
    return float(np.log1p(groups / max(np.sqrt(branching) - 1, 0.1)))


@kernel
def _sweep(
    order: NDArray[np.int64],
    starts: NDArray[np.int64],
    mirror: NDArray[np.int64],
    couplings: Floats,
    strengths: Floats,
    beta: float,
    incoming: Floats,
    updated: Floats,
    beliefs: Floats,
    field_follows: bool,
) -> float:
    """Update each node from the messages `incoming`, and write its own into `updated`.

    Nodes move one at a time if those are one array and `field_follows`.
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
        product[:] = 1
        for arc in range(starts[node], starts[node + 1]):
            top = 0.0
            for group in range(groups):
                product[group] *= 1 + incoming[arc, group] * couplings[arc]
                top = max(top, product[group])
            if top > _HUGE:
                product /= top
        norm, least = 0.0, theta.min()
        for group in range(groups):
            product[group] *= np.exp(-beta * strengths[node] * (theta[group] - least) / total)
            norm += product[group]
        for group in range(groups):
            product[group] /= norm
            if field_follows:
                theta[group] += strengths[node] * (product[group] - beliefs[node, group])
            beliefs[node, group] = product[group]
        for arc in range(starts[node], starts[node + 1]):
            norm = largest = 0.0
            for group in range(groups):
                message[group] = product[group] / (1 + incoming[arc, group] * couplings[arc])
                norm += message[group]
            for group in range(groups):
                message[group] /= norm
                largest = max(largest, abs(message[group] - incoming[mirror[arc], group]))
                updated[mirror[arc], group] = message[group]
            change += largest
    return change
