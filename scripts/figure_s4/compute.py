"""Fig. S4: processor time for the curvature of all edges, the paper's three ways and ours."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from time import process_time
from typing import Any

import numpy as np
import ot
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import shortest_path
from scipy.sparse.linalg import expm_multiply

from dynorc import edge_curvature
from scripts.common.graphs.generators import PlantedGraph, largest_component, random_graph
from scripts.common.job import Job, JobError, Named
from scripts.common.raw import save_raw
from scripts.figure_s4.quiet_machine import when_quiet

Floats = NDArray[np.float64]
Transport = Callable[[Floats, Floats, Floats], float]
_MOST_ITERATIONS = 10**6
_CONVERGED = 1e-9  # the error in the marginals at which POT stops


def transport_timings(job: Job) -> None:
    rows = []
    for nodes, degree in product(sorted(job.params.nodes), job.params.mean_degrees):
        rng = np.random.default_rng([job.seed, nodes, round(100 * degree)])
        graph = largest_component(random_graph(nodes, degree, rng))
        edges = rng.permutation(graph.edges)
        # The first pass pays for imports and compiled code, whichever kernels this graph needs.
        list(_measure(graph, edges[:1], job.params))
        size = {"mean_degree": degree, "nodes": graph.n_nodes, "edges": len(edges)}
        measure = partial(_all_rows, graph, edges, job.params)
        measured = when_quiet(measure, job.params.most_load, job.params.patience)
        rows += [size | row for row in measured]
    save_raw(job.outputs.timings, timings=pd.DataFrame(rows))


def sinkhorn_errors(job: Job) -> None:
    """How far Sinkhorn's curvature is from the exact one, as the regularisation shrinks."""
    rng = np.random.default_rng(job.seed)
    graph = largest_component(random_graph(job.params.nodes, job.params.mean_degree, rng))
    edges, time = rng.permutation(graph.edges)[: job.params.edges], job.params.time
    distances, (truth, _) = shortest_path(graph.adjacency()), _our_way(graph, edges, time)
    rows = []
    for regularization in job.params.regularizations:
        transport = partial(sinkhorn, regularization=regularization)
        kappa, _ = _paper_way(graph, edges, time, distances, transport)
        about = {"nodes": graph.n_nodes, "time": time, "sampled": len(edges)}
        rows.append(about | {"regularization": regularization, "error": abs(kappa - truth).max()})
    save_raw(job.outputs.errors, errors=pd.DataFrame(rows))


def exact(first: Floats, second: Floats, distances: Floats) -> float:
    return _converged(*ot.emd2(first, second, distances, numItermax=10**8, log=True))


def trimmed(first: Floats, second: Floats, distances: Floats, cutoff: float) -> float:
    return exact(*_restricted(first, second, distances, first >= cutoff, second >= cutoff))


def sinkhorn(first: Floats, second: Floats, distances: Floats, regularization: float) -> float:
    """POT stops after 1,000 iterations by default, which is too few for a small regularisation."""
    cost, log = ot.sinkhorn2(
        first, second, distances, regularization, numItermax=_MOST_ITERATIONS, log=True, warn=False
    )
    if not log["err"][-1] < _CONVERGED:
        raise JobError(f"Sinkhorn's iteration did not converge at γ = {regularization:g}")
    return float(cost)


def trimmed_sinkhorn(
    first: Floats, second: Floats, distances: Floats, cutoff: float, regularization: float
) -> float:
    """As the authors' code: the cutoff is a share of the largest mass."""
    kept = (measure >= cutoff * measure.max() for measure in (first, second))
    return sinkhorn(*_restricted(first, second, distances, *kept), regularization)


def _restricted(
    first: Floats,
    second: Floats,
    distances: Floats,
    rows: NDArray[np.bool_],
    columns: NDArray[np.bool_],
) -> tuple[Floats, Floats, Floats]:
    first, second = first[rows], second[columns]
    return first / first.sum(), second / second.sum(), distances[np.ix_(rows, columns)]


def _converged(cost: float, log: dict[str, Any]) -> float:
    if log["warning"]:
        raise JobError(f"POT did not solve a transport problem: {log['warning']}")
    return float(cost)


def _all_rows(graph: PlantedGraph, edges: NDArray[np.int64], params: Named) -> list[dict]:
    return list(_measure(graph, edges, params))


def _measure(graph: PlantedGraph, edges: NDArray[np.int64], params: Named) -> Iterator[dict]:
    """Time each way on the first of `edges`, and scale the time up to the whole graph."""
    ways: dict[str, Transport] = {
        "exact": exact,
        "trimmed": partial(trimmed, cutoff=params.cutoff),
        "sinkhorn": partial(sinkhorn, regularization=params.regularization),
    }
    theirs, ours = (edges[: params.sampled_edges[name]] for name in ("paper", "ours"))
    distances = shortest_path(graph.adjacency())  # not timed, as in the paper
    our_runs = {time: _our_way(graph, ours, time) for time in set(params.times.values())}
    for way, transport in ways.items():
        time = params.times[way]
        kappa, seconds = _paper_way(graph, theirs, time, distances, transport)
        truth, our_seconds = our_runs[time]
        error = max(abs(found - true) for found, true in zip(kappa, truth, strict=False))
        common = {"way": way, "time": time}
        yield common | {"solver": "POT", "sampled": len(theirs), "seconds": seconds, "error": error}
        yield common | {"solver": "dynorc", "sampled": len(ours), "seconds": our_seconds}
        if way == "trimmed":
            # On every edge: it is cheap, and on a sample the set-up would outweigh it.
            _, seconds = _our_way(graph, edges, time, method=way, tolerance=params.our_tolerance)
            yield common | {"solver": "dynorc trimmed", "sampled": len(edges), "seconds": seconds}

    cutoff, late = (params.trimmed_sinkhorn[key] for key in ("relative_cutoff", "late_time"))
    transport = partial(trimmed_sinkhorn, cutoff=cutoff, regularization=params.regularization)
    for time in sorted({params.times["sinkhorn"], late}):
        _, seconds = _paper_way(graph, theirs, time, distances, transport)
        common = {"way": "sinkhorn", "time": time, "solver": "POT trimmed first"}
        yield common | {"sampled": len(theirs), "seconds": seconds}


def _paper_way(
    graph: PlantedGraph, edges: NDArray[np.int64], time: float, distances: Floats, way: Transport
) -> tuple[list[float], float]:
    """One matrix exponential per node and one dense transport problem per edge."""
    adjacency = graph.adjacency()
    step = sparse.diags_array(1 / adjacency.sum(axis=1)) @ adjacency
    generator = time * (step - sparse.eye_array(graph.n_nodes)).T.tocsr()
    nodes = np.unique(edges)

    start = process_time()
    measures = {node: expm_multiply(generator, np.eye(1, graph.n_nodes, node)[0]) for node in nodes}
    diffused = process_time()
    kappa = [1 - way(measures[i], measures[j], distances) for i, j in edges]
    per_node, per_edge = (diffused - start) / len(nodes), (process_time() - diffused) / len(edges)
    return kappa, per_node * graph.n_nodes + per_edge * len(graph.edges)


def _our_way(
    graph: PlantedGraph, edges: NDArray[np.int64], time: float, **method: Any
) -> tuple[Floats, float]:
    """Scaling up repeats the set-up and the diffusion too, so it can only overstate our time."""
    adjacency, pairs = graph.adjacency(), edges.tolist()
    start = process_time()
    kappa = edge_curvature(adjacency, [time], edges=pairs, jobs=1, **method).kappa[0]
    return kappa, (process_time() - start) * len(graph.edges) / len(edges)
