"""Belief propagation as in `cdlib.algorithms.belief`, which takes minutes on 1,000 nodes."""

import numpy as np
from scipy.sparse import csr_array

from scripts.baselines.belief_propagation import Floats, add_groups, marginals
from scripts.common.methods.contract import Labels, by_component

TITLE = "Belief propagation, as in cdlib"
SOURCE = "Zhang and Moore (2014)"
CODE = "this project"
IN_PAPER = True
LOOK = {"color": "#0072B2", "marker": "^"}
RANGES = {
    "max_iterations": {"minimum": 1},
    "tolerance": {"exclusiveMinimum": 0},
    "reruns": {"minimum": 1},
    "threshold": {"exclusiveMinimum": 0},
    "max_groups": {"minimum": 2},
}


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
    generator = np.random.default_rng(seed)

    def attempt(piece: csr_array, groups: int) -> Floats | None:
        return marginals(piece, groups, generator, max_iterations, tolerance, as_cdlib=True)

    return by_component(
        lambda piece: add_groups(piece, attempt, reruns, threshold, max_groups, 0), adjacency
    )
