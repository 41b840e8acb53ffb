"""Other ways to find communities, each giving its partitions best first."""

import ctypes
import random
import tempfile
import warnings

import numpy as np
from scipy.sparse import csr_array, csr_matrix

from scripts.baselines.catalogue import adapter
from scripts.baselines.contract import Labels, to_igraph


def pygenstability(adjacency: csr_array, seed: int) -> list[Labels]:
    """Its own scan and selection. It does not rank, so the flattest plateau comes first."""
    from pygenstability import run

    linked = np.flatnonzero(np.diff(adjacency.indptr))  # it cannot take isolated nodes
    ctypes.CDLL(None).srand(seed)
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        found = run(
            csr_matrix(adjacency[linked][:, linked]),
            min_scale=-1.5,
            max_scale=1.5,
            n_scale=20,
            n_tries=10,
            n_NVI=5,
            n_workers=1,
            result_file=f"{folder}/results.pkl",
            tqdm_disable=True,
        )
    chosen = sorted(found["selected_partitions"], key=lambda scale: found["block_nvi"][scale])
    partitions = [np.array(found["community_id"][scale]) for scale in chosen]
    # A partition that is nearly all single nodes, or one community, is passed over in its favour.
    return [
        _with_isolated(labels, linked, adjacency.shape[0])
        for labels in partitions
        if 1 < len(set(labels)) < len(labels) / 2
    ]


def _with_isolated(labels: Labels, linked: Labels, n_nodes: int) -> Labels:
    whole = n_nodes + np.arange(n_nodes)
    whole[linked] = labels
    return whole


def leiden(adjacency: csr_array, seed: int) -> list[Labels]:
    random.seed(seed)
    found = to_igraph(adjacency).community_leiden("modularity", "weight", n_iterations=10)
    return [np.array(found.membership)]


def baseline(name: str, adjacency: csr_array, seed: int) -> list[Labels]:
    return [adapter(name)(adjacency, seed)]
