"""How the choice of a sparse graph changes the communities of a dense matrix of similarities."""

import warnings
from collections.abc import Iterator
from itertools import product
from typing import Any
from unittest.mock import patch

import networkx as nx
import numpy as np
from sklearn import datasets
from sklearn.metrics import adjusted_rand_score
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.preprocessing import scale

import dynorc
from benchmarks.harness import Row, main
from dynorc.graph import Floats
from dynorc.graph import sparsify as sparsifying

_DEGREES = (4, 8, 12, 16, 24, 40)
_GAMMAS = (0.01, 0.1, 0.5)  # the first is the paper's


def graphs() -> Iterator[Row]:
    """The scan's first choice on each graph, against the labels and against the default's."""
    warnings.simplefilter("ignore", dynorc.DynorcWarning)
    matrices, labels = zip(*_matrices(), strict=True)
    default = [_first_choice(dynorc.sparsify(matrix)) for matrix in matrices]
    for name, sparse in _choices(matrices):
        found = [*map(_first_choice, sparse)]
        scores = [*map(adjusted_rand_score, labels, found)]
        agreement = [*map(adjusted_rand_score, default, found)]
        yield {
            "choice": name,
            "matrices": len(matrices),
            "score": np.mean(scores),
            "lowest_score": min(scores),
            "agreement": np.mean(agreement),
            "lowest_agreement": min(agreement),
            "highest_degree": max(2 * graph.number_of_edges() / len(graph) for graph in sparse),
        }


def _choices(matrices: tuple[Floats, ...]) -> Iterator[tuple[str, list[nx.Graph]]]:
    for degree in _DEGREES:
        with patch.object(sparsifying, "default_degree", return_value=degree):
            yield f"mean degree {degree}", [dynorc.sparsify(matrix) for matrix in matrices]
    for gamma in _GAMMAS:
        yield f"gamma {gamma}", [dynorc.sparsify(matrix, gamma) for matrix in matrices]


def _first_choice(graph: nx.Graph) -> Any:
    scan = dynorc.scan_communities(graph, method="sketch", jobs=1)
    return scan.robust[0].membership if scan.robust else np.zeros(len(graph))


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


if __name__ == "__main__":
    main(graphs)
