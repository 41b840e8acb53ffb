"""Every bound against exact rational arithmetic, on tiny graphs with weights far apart."""

import os
import warnings
from collections import Counter
from fractions import Fraction
from itertools import product
from math import factorial

import networkx as nx
import numpy as np
import pytest

from dynorc import (
    DynorcError,
    DynorcWarning,
    edge_curvature,
    lazy_walk_curvature,
    lin_lu_yau_curvature,
)
from dynorc.curvature.methods.local import Run, ball_transport
from dynorc.graph import Weighting, as_network
from dynorc.transport.ball import Limits
from dynorc.transport.walk_graph import WalkGraph

CASES = int(os.environ.get("DYNORC_BOUND_CASES", "32"))
SCALE = 2**400  # masses are whole multiples of 1 / SCALE
ENCLOSURE = Fraction(1, 10**40)  # of the true curvature; `Truth.diffusion` says why


class Truth:
    """Whole numbers and fractions only, and networkx's simplex for the transport."""

    def __init__(self, graph, length, teleport=None):
        self.size = size = len(graph)
        self.links = nx.DiGraph()
        self.step = np.full((size, size), Fraction(0))
        for u, v, weight in graph.to_directed().edges(data="weight"):
            self.step[u, v] = Fraction(weight)
            cost = Fraction(weight) if length else 1 / Fraction(weight)
            cost = min(cost, self.links.edges[u, v]["cost"]) if (u, v) in self.links.edges else cost
            self.links.add_edges_from([(u, v), (v, u)], cost=cost, weight=int(cost * SCALE))
        self.step[self.step.sum(axis=1) == 0] = Fraction(1)
        self.step /= self.step.sum(axis=1, keepdims=True)
        if teleport is not None:
            self.step = (1 - Fraction(teleport)) * self.step + Fraction(teleport) / size

    def lazy(self, laziness):
        laziness = Fraction(laziness)
        return whole(laziness * np.eye(self.size, dtype=int) + (1 - laziness) * self.step)

    def diffusion(self, time):
        """Taylor's series of exp(t (P - I)), whose generator has norm at most 2t.

        The terms left out add up to under 1e-75, and rounding to under 1e-100. Lengths are at most
        1e25 apart, so the curvature moves by far less than ENCLOSURE.
        """
        time, terms = Fraction(time), 60 + int(60 * time)
        assert (2 * time) ** terms / factorial(terms) < Fraction(1, 10**76)
        generator = whole(time * (self.step - np.eye(self.size, dtype=int)))
        total = term = np.eye(self.size, dtype=int).astype(object) * SCALE
        for order in range(1, terms):
            term = term @ generator // (order * SCALE)
            total = total + term
        return total

    def kappa(self, measures, u, v):
        supply = measures[u] - measures[v]
        supply[v] -= supply.sum()
        nx.set_node_attributes(self.links, dict(enumerate(-supply)), "demand")
        # No flow needs this much, but networkx 3.2 takes a large one without a limit for infinite.
        nx.set_edge_attributes(self.links, abs(supply).sum(), "capacity")
        cost = Fraction(nx.network_simplex(self.links)[0], SCALE**2)
        return 1 - cost / nx.dijkstra_path_length(self.links, u, v, "cost")

    def check(self, measures, pair, kappa, error):
        miss = abs(Fraction(kappa) - self.kappa(measures, *pair))
        assert miss <= Fraction(error) + ENCLOSURE, (self.links.edges(data="cost"), pair)


def whole(fractions):
    return np.array([[int(value * SCALE) for value in row] for row in fractions], object)


def cases(seed, kind=nx.Graph):
    """Connected graphs of 3 to 8 nodes, a pair of their nodes, and the choice of lengths.

    Half have weights of only two or three magnitudes. Half get two more nodes, with a light edge
    between them and heavy ones to the same neighbour, where their masses all but cancel.
    """
    for case in range(CASES):
        rng = np.random.default_rng([seed, case])
        size, orders = int(rng.integers(3, 7)), rng.choice([1, 6, 12, 18, 24.5])
        links = [(int(rng.integers(node)), node) for node in range(1, size)]
        links += [
            rng.choice(size, 2, replace=False).tolist() for _ in range(rng.integers(2 * size))
        ]
        levels = np.r_[0, 1, rng.random(rng.choice([0, 1, 20, 20]))] * orders - orders / 2
        graph = nx.empty_graph(size, kind)
        for link in links:
            weight = float(10 ** rng.choice(levels) * rng.uniform(1, 2))
            graph.add_edge(*rng.permutation(link).tolist(), weight=weight)
        shortest = min(graph.edges, key=lambda edge: graph.edges[edge]["weight"])
        pair = tuple(rng.choice(size, 2, replace=False).tolist()) if case % 3 == 0 else shortest
        if case % 2:
            light, *heavy = (10 ** (orders * np.r_[-0.5, 0.5, 0.5]) * rng.uniform(1, 2, 3)).tolist()
            pair = (size, size + 1)
            graph.add_edge(*pair, weight=light)
            graph.add_weighted_edges_from(zip(pair, (0, 0), heavy, strict=True))
        yield rng, graph, pair, "weight" if case % 4 else None


@pytest.mark.parametrize("method", ["exact", "trimmed", "directed"])
def test_dynamical_curvature_is_inside_its_bound_or_refused(method):
    answered = Counter()
    for rng, graph, pair, length in cases(
        len(method), nx.DiGraph if method == "directed" else nx.Graph
    ):
        time = rng.choice([1e-6, 0.01, 0.3, 1, 2])
        options = {"method": method}
        if method == "trimmed":
            options["tolerance"] = rng.choice([0.1, 1e-3, 1e-6])
        if method == "directed":
            options = {"directed": True, "teleport": rng.choice([0, 1e-9, 0.15, 0.9])}
        truth = Truth(graph, length, options.get("teleport"))
        measures = truth.diffusion(time)
        # All the edges together may take another way than one pair alone.
        for edges in ([pair], None):
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore", DynorcWarning)
                    result = edge_curvature(
                        graph, time, edges=edges, length=length, jobs=1, **options
                    )
            except DynorcError as refusal:
                assert "error bound" in str(refusal)
                continue
            answered[bool(edges), length] += 1
            for found in zip(result.edges, result.kappa[0], result.error[0], strict=True):
                truth.check(measures, *found)
    print(f"answered {answered.total()} of {2 * CASES}")
    assert answered[True, "weight"] + answered[True, None] >= 0.6 * CASES
    if method != "directed":  # lengths of 1 / weight are benign, unless mass can jump across them
        assert answered[False, None] >= 0.9 * CASES / 4


@pytest.mark.parametrize("laziness", [0, 0.3, "Lin-Lu-Yau"])
def test_classical_curvature_is_inside_its_bound_or_refused(laziness):
    answered = missed = 0
    stay = 0.75 if laziness == "Lin-Lu-Yau" else laziness  # not the laziness that it uses itself
    for _, graph, pair, length in cases(len(str(laziness))):
        truth = Truth(graph, length)
        measures = truth.lazy(stay)
        for edges in ([pair], None):
            options = {"edges": edges, "length": length, "jobs": 1}
            try:
                if laziness == "Lin-Lu-Yau":
                    slopes = lin_lu_yau_curvature(graph, **options)
                    found, bound = {edge: slope / 4 for edge, slope in slopes.items()}, 2e-8 / 4
                else:
                    found, bound = lazy_walk_curvature(graph, laziness=laziness, **options), 1e-8
            except DynorcError as refusal:
                assert "error bound" in str(refusal)
                # No double holds a huge curvature to 1e-8, so refusing that is no miss.
                missed += all(truth.kappa(measures, *edge) > -1e5 for edge in edges or graph.edges)
                continue
            answered += 1
            for edge, kappa in found.items():
                truth.check(measures, edge, kappa, bound)
    print(f"answered {answered} of {2 * CASES}; refused {missed} of moderate curvature")
    assert answered >= CASES
    assert missed <= 0.15 * 2 * CASES


def test_a_ball_is_inside_its_bound_even_where_that_is_too_wide_to_be_shown():
    for (_, graph, pair, length), tolerance in product(cases(0), [0.5, 1e-8]):
        walk = WalkGraph.of(as_network(graph, Weighting(length=length)))
        limits = Limits(tolerance, 0.0, 1, np.inf)
        found = ball_transport(walk, np.int32([pair]), np.full(2, 0.5), limits, Run("a ball", 1))
        (ratio,), (error,), _ = found
        truth = Truth(graph, length)
        truth.check(truth.lazy(0.5), pair, 1 - Fraction(ratio), error)


def weighted(*edges):
    graph = nx.empty_graph(max(max(u, v) for u, v, _ in edges) + 1)
    graph.add_weighted_edges_from(edges)
    return graph


@pytest.mark.parametrize("method", ["exact", "trimmed"])
def test_masses_that_cancel_far_away_are_refused(method):
    graph = weighted((0, 1, 1.3e8), (0, 2, 1.4e8), (1, 3, 1.3e-8), (1, 2, 1.2e-8))
    truth = Truth(graph, "weight")
    assert truth.kappa(truth.diffusion(1), 1, 2) == pytest.approx(0.216974201, abs=1e-9)
    with pytest.raises(DynorcError, match="error bound"):
        edge_curvature(graph, 1, edges=[(1, 2)], length="weight", method=method)


@pytest.mark.parametrize("edges", [[(0, 2)], None])
def test_lazy_masses_that_cancel_far_away_give_the_true_value(edges):
    graph = weighted((0, 1, 1.4e6), (0, 2, 1.8e-6), (1, 2, 1.3e6))
    kappa = lazy_walk_curvature(graph, edges=edges, length="weight")
    assert kappa[0, 2] == pytest.approx(0.464285714, abs=1e-8)
