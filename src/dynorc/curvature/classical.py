"""The classical Ollivier-Ricci curvatures, between one-step walks."""

from collections.abc import Hashable, Iterable
from numbers import Real
from typing import Any

import numpy as np

from dynorc.curvature.methods import bipartite
from dynorc.curvature.methods.contract import Request
from dynorc.curvature.methods.local import local_curvature
from dynorc.errors import DynorcError
from dynorc.graph import Weighting, as_network
from dynorc.graph.pairs import resolve_pairs
from dynorc.parallel import thread_count

_TOLERANCE = 1e-8


def lazy_walk_curvature(
    graph: Any,
    *,
    laziness: float = 0.5,
    weight: str | None = "weight",
    weight_as: str = "similarity",
    length: str | None = None,
    edges: Iterable[tuple[Hashable, Hashable]] | None = None,
    jobs: int | None = None,
) -> dict[tuple[Hashable, Hashable], float]:
    """Each edge's 1 - W1(m_i, m_j) / d_ij, to 1e-8 (Ollivier, J. Funct. Anal. 256, 810, 2009).

    The measure m_i leaves the share `laziness` at i, and moves the rest one step of the walk.
    The other arguments are those of `edge_curvature`.
    """
    if not isinstance(laziness, Real) or not 0 <= float(laziness) <= 1:
        raise DynorcError(f"laziness must be a number from 0 to 1, not {laziness!r}")
    network = as_network(graph, Weighting(weight, weight_as, length))
    pairs = resolve_pairs(network, edges)
    laziness = float(laziness)
    kappa, error = np.zeros(len(pairs)), np.full(len(pairs), np.inf)
    if bipartite.suits(network, pairs):
        kappa, error = bipartite.bipartite_curvature(network, pairs, laziness, _TOLERANCE, jobs)
    if (left := ~(error <= _TOLERANCE)).any():  # distances to a far outlier can all round alike
        steps = np.array([laziness, 1 - laziness])
        request = Request(network, pairs[left], np.ones(1), thread_count(jobs))
        (kappa[left],), (error[left],) = local_curvature(request, [steps], _TOLERANCE, 1)
    if not error.max() <= _TOLERANCE:
        raise DynorcError(
            f"the error bound reaches {error.max():.1e}: the lengths span too wide a range "
            "for double precision"
        )
    return dict(zip(network.named(pairs), kappa.tolist(), strict=True))


def lin_lu_yau_curvature(
    graph: Any,
    *,
    weight: str | None = "weight",
    weight_as: str = "similarity",
    length: str | None = None,
    edges: Iterable[tuple[Hashable, Hashable]] | None = None,
    jobs: int | None = None,
) -> dict[tuple[Hashable, Hashable], float]:
    """The limit of the lazy-walk curvature over 1 - laziness, as laziness tends to 1.

    This is Lin, Lu & Yau's curvature (Tohoku Math. J. 63, 605, 2011), and the slope of the
    dynamical curvature at raw time 0. The quotient is constant from laziness 1/2 on, so no limit
    need be taken. The arguments are those of `edge_curvature`.
    """
    halves = lazy_walk_curvature(
        graph, weight=weight, weight_as=weight_as, length=length, edges=edges, jobs=jobs
    )
    return {pair: 2 * kappa for pair, kappa in halves.items()}
