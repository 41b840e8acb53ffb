"""Time SciPy's sparse eigensolvers on Figure 3's problem: 50 slow modes at mean degree 3.

python -m benchmarks.eigensolvers --nodes 10000
"""

import argparse
import time
import warnings

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import eigsh, lobpcg
from threadpoolctl import threadpool_limits

from dynorc.graph import Floats
from scripts.data.generators import largest_component, two_blocks
from scripts.experiments import slow_modes


def shift_invert(walk: sparse.csr_array, count: int, start: Floats) -> Floats:
    return eigsh(walk.tocsc(), count, sigma=1.001, v0=start, tol=slow_modes.TOLERANCE)[1]


def block_iteration(walk: sparse.csr_array, count: int, start: Floats) -> Floats:
    block = np.random.default_rng(0).standard_normal((len(start), count))
    with warnings.catch_warnings(action="ignore"):  # the residual column shows a stall
        return lobpcg(walk, block, tol=1e-6, maxiter=500)[1]


SOLVERS = {
    "filtered-lanczos": slow_modes.filtered_lanczos,
    "lanczos": slow_modes.plain_lanczos,
    "shift-invert": shift_invert,
    "lobpcg": block_iteration,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, default=10_000)
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=list(SOLVERS))
    arguments = parser.parse_args()

    graph = largest_component(two_blocks(arguments.nodes, 3, 0.1, seed=0))
    walk = slow_modes.symmetric_walk(graph.adjacency())
    start = np.random.default_rng(0).standard_normal(graph.n_nodes)
    print(f"{'solver':18}{'seconds':>9}{'ratio':>7}{'residual':>10}{'last eigenvalue':>17}")
    timings = []
    for name in arguments.solvers:
        with threadpool_limits(1):
            began = time.process_time()
            vectors = SOLVERS[name](walk, 51, start)
            timings.append(time.process_time() - began)
        values = slow_modes.eigenvalues_of(walk, vectors)
        residual = np.linalg.norm(walk @ vectors - vectors * (1 - values), axis=0).max()
        ratio = timings[-1] / timings[0]
        print(f"{name:18}{timings[-1]:9.2f}{ratio:7.1f}{residual:10.0e}{values.max():17.10f}")


if __name__ == "__main__":
    main()
