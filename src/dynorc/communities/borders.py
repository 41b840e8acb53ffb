"""Whether the borders between the children of a community are bottlenecks.

A lattice or a cloud of points has patches that beat any random graph, and that recur when edges are
dropped. What such a patch lacks is a border that is narrower than the space on either side of it.
"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from dynorc.accelerate import kernel
from dynorc.communities import settings
from dynorc.communities.compare import majority
from dynorc.communities.evidence import NullModel
from dynorc.communities.louvain import Arcs
from dynorc.graph import Floats, Indices


def are_bottlenecks(
    model: NullModel,
    log_costs: Mapping[float, Floats],
    labels: Indices,
    parents: Indices,
    evidence: float,
) -> NDArray[np.bool_]:
    """For each parent, given log W1 by raw time and the evidence for all the splits together.

    Dense groups show it by their transmission, large ones by their depth, and small ones by their
    curvature gap. The cheapest test comes first.
    """
    arcs, parent = model.within(parents), majority(labels, parents)
    borders = np.bincount(parent) - 1
    bar = settings.LEAST_TRANSMISSION + settings.TRANSMISSION_MARGIN / max(evidence, 1)
    passed = (borders == 0) | (transmission(arcs, labels, parent) >= bar)
    luck = 1 / np.sqrt(borders.clip(1))  # chance narrows one border more easily than many
    for steps, least in settings.LEAST_DEPTH.items():
        if not passed.all():
            passed |= depth(arcs, labels, parent, ~passed[parent] * steps) >= least * (1 + luck)
    for time, log_cost in log_costs.items():
        if not passed.all():
            margin = (time < settings.EARLY_TIME) * settings.EARLY_MARGIN * luck
            passed |= curvature_gap(model, log_cost, labels, parents) >= settings.LEAST_GAP + margin
    return passed


def transmission(arcs: Arcs, labels: Indices, parent: Indices) -> Floats:
    """How much two steps of the walk mix a parent's children, over what one step foretells.

    It is 1 if a walker that has crossed a border is as safely inside as any other, and less where
    the border is a zone in which walkers cross back and forth.
    """
    starts, heads, weights, volumes = arcs
    links = sparse.csr_array(
        (weights.astype(float), labels[heads], starts.copy()), (len(labels), len(parent))
    )
    links.sum_duplicates()  # now from each node to each community
    volume, owner = np.bincount(labels, volumes), parent[labels]
    total = np.bincount(parent, volume).clip(1)
    by_chance = np.bincount(parent, volume**2) / total**2
    stay = links[np.arange(len(labels)), labels], links.power(2).sum(axis=1) / volumes.clip(1)
    one, two = ((np.bincount(owner, x) / total - by_chance) / (1 + 1e-12 - by_chance) for x in stay)
    return (1 - two) / (1 + 1e-12 - one**2)


def curvature_gap(model: NullModel, log_cost: Floats, labels: Indices, parents: Indices) -> Floats:
    """The paper's Eq. 4 for log W1, inside each parent: its border's edges against the others."""
    edges, count = model.inside(parents), 2 * (parents.max() + 1)
    group = (2 * parents[model.network.edges[:, 0]] + model.inside(labels))[edges]
    sizes, values = np.bincount(group, minlength=count), log_cost[edges]
    mean, square = (np.bincount(group, x, count) / sizes.clip(1) for x in (values, values**2))
    spread = np.sqrt((square - mean**2).reshape(-1, 2).mean(axis=1) + 1e-6)
    return (mean[::2] - mean[1::2]) / spread * sizes.reshape(-1, 2).all(axis=1)


def depth(arcs: Arcs, labels: Indices, parent: Indices, steps: NDArray[np.intp]) -> Floats:
    """How many times more weight the borders of a parent's children cut, once moved outwards.

    A single step that takes in most of the parent has little left to cut, so it is counted up.
    """
    order, first = np.argsort(labels, kind="stable"), np.r_[0, np.cumsum(np.bincount(labels))]
    cut, widest, reached = _moved_borders(arcs, order, first, steps)
    if steps.max() == 1:
        volume = np.bincount(labels, arcs.volumes)
        total = np.bincount(parent, volume)[parent]
        cut *= np.clip((total - reached) / (total - volume).clip(1), settings.LEAST_ROOM, 1)
    return np.bincount(parent, widest) / np.bincount(parent, cut).clip(1)


@kernel
def _moved_borders(arcs: Arcs, order: Indices, first: Indices, steps: Indices) -> Floats:
    """Each community's cut, the largest as it takes in its neighbours, and its volume then.

    The members of community k are `order[first[k]:first[k + 1]]`.
    """
    starts, heads, weights, volumes = arcs
    sums = np.zeros((3, len(steps)))
    held_by, queue = np.zeros(len(order), np.int32), np.zeros(len(order), np.int32)
    for own in range(len(steps)):
        front, back = 0, first[own + 1] - first[own]
        for at in range(back):
            queue[at] = order[first[own] + at]
        for step in range(steps[own] + 1):
            for at in range(front, back):
                held_by[queue[at]] = own + 1
                sums[2, own] += volumes[queue[at]]
            cut, layer = 0, back
            for at in range(front, layer):
                for arc in range(starts[queue[at]], starts[queue[at] + 1]):
                    u = heads[arc]
                    if held_by[u] != own + 1 and weights[arc]:
                        cut += weights[arc]
                        if held_by[u] != -own - 1:
                            held_by[u], queue[back] = -own - 1, u
                            back += 1
            if step == 0:
                sums[0, own] = cut
            elif cut > sums[1, own]:
                sums[1, own] = cut
            front = layer
    return sums
