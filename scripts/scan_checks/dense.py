"""How the choice of a sparse graph changes the communities of a dense matrix of similarities."""

import warnings
from collections.abc import Iterator
from itertools import islice, product
from typing import Any
from unittest.mock import patch

import networkx as nx
import numpy as np
import pandas as pd
from sklearn import datasets
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.preprocessing import scale

import dynorc
from dynorc.graph import Floats
from dynorc.graph import sparsify as sparsifying
from scripts.common.job import Job
from scripts.common.methods.scores import adjusted_rand
from scripts.common.tidy import write_table
from scripts.figure_real_networks.scans import chosen


def scan_checks_dense(job: Job) -> None:
    """The scan's first choice on each graph, against the labels and against the default's."""
    warnings.simplefilter("ignore", dynorc.DynorcWarning)
    matrices, labels = zip(*islice(_matrices(), job.params.matrices), strict=True)
    default, rows = [_first_choice(job, dynorc.sparsify(matrix)) for matrix in matrices], []
    for name, graphs in _choices(job, matrices):
        found = [_first_choice(job, graph) for graph in graphs]
        agreement = [*map(adjusted_rand, default, found)]
        rows.append(
            {
                "choice": name,
                "matrices": len(matrices),
                "score": np.mean([*map(adjusted_rand, labels, found)]),
                "agreement": np.mean(agreement),
                "lowest_agreement": min(agreement),
                "highest_degree": max(2 * graph.size() / len(graph) for graph in graphs),
            }
        )
    write_table(pd.DataFrame(rows).round(4), job.outputs.summary)


def _choices(job: Job, matrices: tuple[Floats, ...]) -> Iterator[tuple[str, list[nx.Graph]]]:
    for degree in job.params.degrees:
        with patch.object(sparsifying, "default_degree", return_value=degree):
            graphs = [dynorc.sparsify(matrix) for matrix in matrices]
        yield f"mean degree {degree}", graphs
    for gamma in job.params.gammas:
        yield f"gamma {gamma}", [dynorc.sparsify(matrix, gamma) for matrix in matrices]


def _first_choice(job: Job, graph: nx.Graph) -> Any:
    scan = dynorc.scan_communities(graph, method="sketch", seed=job.seed, jobs=job.threads)
    return chosen(scan)[0]


def _matrices() -> Iterator[tuple[Any, Any]]:
    """Kernels of scikit-learn's data and blobs, and correlations of series in planted groups."""
    for load in (datasets.load_iris, datasets.load_wine, datasets.load_breast_cancer):
        points, labels = load(return_X_y=True)
        yield rbf_kernel(scale(points)), labels
    for size in (150, 450):
        points, labels = datasets.make_blobs(size, n_features=3, centers=4, random_state=size)
        yield rbf_kernel(points, gamma=1), labels
    points, labels = datasets.load_digits(return_X_y=True)
    yield np.corrcoef(points[::4]), labels[::4]
    random = np.random.default_rng(0)
    for groups, loading in product((4, 12), (0.4, 0.7)):
        labels = random.integers(groups, size=240)
        market, factors = random.normal(size=150), random.normal(size=(groups, 150))
        series = 0.3 * market + loading * factors[labels] + random.normal(size=(240, 150))
        yield np.corrcoef(series), labels
