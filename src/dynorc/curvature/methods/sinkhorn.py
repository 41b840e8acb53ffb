"""Curvature from entropic transport (Cuturi 2013), batched over edges.

The iteration uses only POT's array back ends, so it runs on whatever kind of array it is given.
POT's own batched solvers hold one cost matrix per problem; here all edges share one.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from ot.backend import get_backend
from scipy.sparse import csgraph

from dynorc.arguments import positive_number
from dynorc.curvature.components import Component, split
from dynorc.curvature.methods.contract import Method, Request, Values
from dynorc.diffusion.point_masses import PointDiffusion
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Indices
from dynorc.memory import require_memory
from dynorc.parallel import Flag, new_flag, run_tasks

_PAIRS_PER_TASK = 64
_PAIRS_PER_GPU_TASK = 256  # a GPU finishes a smaller product before the next one is sent
_GPU_SPEEDUP = 1000  # of an iteration over one thread's, on an H100
_MARGINAL_ERROR = 1e-9
_MOST_ITERATIONS = 100_000
_CHECK_EVERY = 10  # iterations: reading a number back makes the processor wait for a GPU
_ADVICE = "use a larger regularization, or the exact method"


@dataclass
class Sinkhorn(Method):
    """The cost of the entropic plan, which has no error bound."""

    name = "sinkhorn"
    regularization: Any = None
    like: Any = None

    def __post_init__(self) -> None:
        self.regularization = positive_number("regularization", self.regularization)
        self.like = like = np.zeros(1) if self.like is None else self.like
        try:
            self.backend = get_backend(like)
        except ValueError:
            kind = type(like).__name__
            raise DynorcError(f"like must be an array that POT knows, not {kind}") from None
        if "float64" not in str(like.dtype):
            raise DynorcError(f"like must hold float64, not {like.dtype}: Sinkhorn underflows")
        self.on_gpu = self.backend.device_type(like) == "GPU"
        self.pairs_per_task = _PAIRS_PER_GPU_TASK if self.on_gpu else _PAIRS_PER_TASK

    def values(self, request: Request) -> Values:
        kappa = np.empty((len(request.times), len(request.pairs)))
        for piece in split(request.network, request.pairs):
            kappa[:, piece.columns] = _curvature(piece, request, self)
        return Values(kappa, np.full_like(kappa, np.inf))

    def memory(self, request: Request) -> float:
        rows = (2 * len(request.times) + 8) * self.pairs_per_task
        busy = min(request.threads, -(-len(request.pairs) // self.pairs_per_task))
        return 8 * busy * rows * len(request.network.nodes)

    def seconds(self, request: Request) -> float:
        """Rough, since the iterations needed depend on the diameter and on the times too."""
        size, length = len(request.network.nodes), float(np.median(request.network.length))
        iterations = _CHECK_EVERY + 12 * min(length / self.regularization, 100) ** 2
        distances = 2e-8 * size * (len(request.network.edges) + 4 * size)
        iteration = (1.5e-10 * size**2 + 8e-9 * size) / (_GPU_SPEEDUP if self.on_gpu else 1)
        return distances + len(request.pairs) * len(request.times) * iterations * iteration


def _curvature(component: Component, request: Request, method: Sinkhorn) -> Floats:
    regularization, backend, like = method.regularization, method.backend, method.like
    size = len(component.nodes)
    require_memory(
        4 * 8 * size**2, f"Sinkhorn on {size:,} nodes", "use the exact or the trimmed method"
    )
    distance = component.scale * csgraph.dijkstra(component.lengths)
    affinity = np.exp(-distance / regularization)
    if affinity.min() < np.finfo(float).tiny:
        raise DynorcError(
            f"Sinkhorn underflows: distances reach {distance.max():g}, and the regularization "
            f"is only {regularization:g}; {_ADVICE}"
        )
    kernel = backend.from_numpy(affinity, type_as=like)
    priced = backend.from_numpy(affinity * distance, type_as=like)
    stop = new_flag()
    diffusion = PointDiffusion(component.walk, request.times, stop)

    def work(pairs: Indices) -> Floats:
        costs = []
        for measures in diffusion(pairs.T.ravel()):
            measures /= measures.sum(axis=1, keepdims=True)
            start, end = (backend.from_numpy(half, type_as=like) for half in np.split(measures, 2))
            left, right = _scalings(backend, kernel, start, end, stop)
            costs.append(backend.to_numpy(backend.sum(backend.dot(left, priced) * right, axis=1)))
        return 1 - np.array(costs) / distance[pairs[:, 0], pairs[:, 1]]

    step = method.pairs_per_task
    tasks = np.split(component.pairs, range(step, len(component.pairs), step))
    label = "curvature" if request.progress else None
    return np.hstack(run_tasks(work, tasks, request.threads, progress=label, stop=stop))


def _scalings(backend: Any, kernel: Any, start: Any, end: Any, stop: Flag) -> tuple[Any, Any]:
    """Row k of the two factors gives the plan diag(left) kernel diag(right) of the k-th pair."""
    right = backend.ones(end.shape, type_as=end)
    with np.errstate(all="ignore"):
        for iteration in range(1, _MOST_ITERATIONS + 1):
            left = start / backend.dot(right, kernel)
            arriving = backend.dot(left, kernel)
            if iteration % _CHECK_EVERY == 0 or stop[0]:
                missed = float(backend.max(backend.sum(backend.abs(arriving * right - end), 1)))
                if not np.isfinite(missed):
                    raise DynorcError(f"Sinkhorn's scalings underflow or overflow: {_ADVICE}")
                if missed <= _MARGINAL_ERROR or stop[0]:
                    return left, right
            right = end / arriving
    raise DynorcError(f"Sinkhorn did not converge in {_MOST_ITERATIONS:,} iterations: {_ADVICE}")
