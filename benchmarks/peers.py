"""The scan, its control and other ways to find communities. Each gives partitions, best first."""

import ctypes
import os
import random
import subprocess
import tempfile
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
from scipy.sparse import csr_array, csr_matrix, triu

from dynorc.communities import automatic
from dynorc.communities.scales import Scan
from dynorc.communities.scan import scan_communities
from dynorc.curvature.dynamical import edge_curvature
from scripts.common.methods.contract import Labels, to_igraph
from scripts.common.methods.fair_run import adapter

Method = Callable[[csr_array, int], list[Labels]]
# graph-tool is not on PyPI, so this names a Python that has it.
GRAPH_TOOL = os.environ.get("DYNORC_GRAPH_TOOL")
_NESTED_MODEL = """
import sys, numpy as np, graph_tool.all as gt
path, seed = sys.argv[1], int(sys.argv[2])
gt.openmp_set_num_threads(1), gt.seed_rng(seed), np.random.seed(seed)
state = gt.minimize_nested_blockmodel_dl(gt.Graph(np.load(path), directed=False))
np.save(path, [state.project_partition(level, 0).a for level in range(len(state.levels))])
"""


def scan(adjacency: csr_array, seed: int, method: str = "sketch") -> Scan:
    return scan_communities(adjacency, method=method, seed=seed, jobs=1)


def chosen(found: Scan) -> list[Labels]:
    return [scale.membership.astype(np.int64) for scale in found.robust]


def no_curvature(adjacency: csr_array, seed: int) -> list[Labels]:
    """The same ensemble and choice, with the same transport cost on every edge.

    The threshold ladders then find nothing, so there are twice as many of the other kind.
    """
    blank = edge_curvature(adjacency, [0, 0, 0, 0], method="sketch", jobs=1)
    cost = blank.transport_cost
    flat = replace(blank, times=np.array([1.5, 4, 10, 25]), kappa=1 - cost.min() / cost)
    copies = automatic.copy_count
    with (
        mock.patch.object(automatic, "copy_count", lambda *sizes: 2 * copies(*sizes)),
        mock.patch.object(automatic, "log_flow_costs", lambda walk, *_, **__: [0 * walk.length]),
    ):
        return chosen(scan_communities(flat, seed=seed, jobs=1))


def multilevel_infomap(adjacency: csr_array, seed: int) -> list[Labels]:
    """The authors' own package, with ten trials. Its levels come from the top down."""
    from infomap import Infomap

    upper, search = triu(adjacency).tocoo(), Infomap(silent=True, seed=seed + 1, num_trials=10)
    search.add_nodes(range(adjacency.shape[0]))
    search.add_links(zip(upper.row.tolist(), upper.col.tolist(), upper.data.tolist(), strict=True))
    search.run()
    levels = (search.get_modules(depth) for depth in range(1, max(search.max_depth, 2)))
    return [np.array([level[node] for node in range(adjacency.shape[0])]) for level in levels]


def nested_block_model(adjacency: csr_array, seed: int) -> list[Labels]:
    """graph-tool's default, which ignores weights. Its levels come from the bottom up."""
    with tempfile.TemporaryDirectory() as folder:
        np.save(path := Path(folder, "exchange.npy"), np.transpose(triu(adjacency).nonzero()))
        subprocess.run(
            [str(GRAPH_TOOL), "-Wignore", "-c", _NESTED_MODEL, path, str(seed)], check=True
        )
        return [labels for labels in np.load(path) if np.ptp(labels)]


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


def infomap_once(adjacency: csr_array, seed: int) -> list[Labels]:
    return [adapter("infomap")(adjacency, seed, trials=1)]


METHODS: dict[str, Method] = {
    "dynorc": lambda adjacency, seed: chosen(scan(adjacency, seed)),
    "no curvature": no_curvature,
    "Leiden": leiden,
    "Infomap": partial(baseline, "infomap"),
}
