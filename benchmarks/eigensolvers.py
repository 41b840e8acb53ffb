"""Time sparse eigensolvers on Figure 3's problem: 50 slow modes at mean degree 3.

python -m benchmarks.eigensolvers
"""

import time
import warnings
from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh, lobpcg
from threadpoolctl import threadpool_limits

from benchmarks.harness import Row, main
from dynorc.graph import Floats
from scripts.common.graphs.generators import largest_component, two_blocks
from scripts.common.modes.lanczos import lowest_eigenpairs, rayleigh_quotients
from scripts.common.modes.slow_modes import FAST_MODES, TOLERANCE, symmetric_laplacian

_FILTER_DEGREE = 21  # the quickest for ARPACK, whose every step orthogonalises


def ours(laplacian: sparse.csr_array, count: int, start: Floats) -> Floats:
    scale = (np.diff(laplacian.indptr) - 1) ** -0.5  # a row holds the diagonal and the edges
    return lowest_eigenpairs(laplacian, scale, count, start, TOLERANCE, FAST_MODES)[1]


def filtered_arpack(laplacian: sparse.csr_array, count: int, start: Floats) -> Floats:
    low, high = FAST_MODES
    centred = sparse.eye_array(len(start)) * (low + high) - 2 * laplacian
    doubled = sparse.csr_array(centred * (2 / (high - low)))

    def polynomial(vector: Floats) -> Floats:
        previous, current = vector, doubled @ vector / 2
        for _ in range(_FILTER_DEGREE - 1):
            previous, current = current, doubled @ current - previous
        return current

    operator = LinearOperator(laplacian.shape, polynomial, dtype=np.float64)
    return eigsh(operator, count, which="LA", v0=start, tol=TOLERANCE)[1]


def arpack(laplacian: sparse.csr_array, count: int, start: Floats) -> Floats:
    walk = sparse.csr_array(sparse.eye_array(len(start)) - laplacian)
    return eigsh(walk, count, which="LA", v0=start, tol=TOLERANCE)[1]


def shift_invert(laplacian: sparse.csr_array, count: int, start: Floats) -> Floats:
    return eigsh(laplacian.tocsc(), count, sigma=-0.001, v0=start, tol=TOLERANCE)[1]


def block_iteration(laplacian: sparse.csr_array, count: int, start: Floats) -> Floats:
    block = np.random.default_rng(0).standard_normal((len(start), count))
    with warnings.catch_warnings(action="ignore"):  # the residual column shows a stall
        return lobpcg(laplacian, block, tol=1e-6, maxiter=500, largest=False)[1]


SOLVERS = {
    "our filtered Lanczos": ours,
    "ARPACK on a polynomial of the matrix": filtered_arpack,
    "ARPACK on the matrix": arpack,
    "ARPACK with shift and invert": shift_invert,
    "LOBPCG": block_iteration,
}
_TOO_SLOW_WHEN_LARGE = (shift_invert, block_iteration)


def modes() -> Iterator[Row]:
    """Every solver on 10,000 nodes, and the quicker ones on the paper's 100,000."""
    for nodes in (10_000, 100_000):
        graph = largest_component(two_blocks(nodes, 3, 0.1, seed=0))
        laplacian = symmetric_laplacian(graph.adjacency())
        start = np.random.default_rng(0).standard_normal(graph.n_nodes)
        ours(laplacian, 2, start)  # compiles the kernel
        timings = []
        for name, solver in SOLVERS.items():
            if nodes > 10_000 and solver in _TOO_SLOW_WHEN_LARGE:
                continue
            with threadpool_limits(1):
                began = time.process_time()
                vectors = solver(laplacian, 51, start)
                timings.append(time.process_time() - began)
            values, residuals = rayleigh_quotients(laplacian, vectors)
            yield {
                "nodes": nodes,
                "solver": name,
                "seconds": timings[-1],
                "ratio": timings[-1] / timings[0],
                "residual": residuals.max(),
                "last_eigenvalue": values.max(),
            }


if __name__ == "__main__":
    main(modes)
