"""Fig. 1: diffusion, transport and curvature on the four-block model, in raw time."""

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import PchipInterpolator
from scipy.sparse.csgraph import shortest_path

from dynorc import edge_curvature
from dynorc.curvature.measures import diffusion_measures, transport_plan
from scripts.common.graphs.four_blocks import BUNDLES, bundle_of, load_graphs
from scripts.common.graphs.generators import PlantedGraph
from scripts.common.job import Job, JobError
from scripts.common.raw import save_raw


def bundle_curvature(job: Job) -> None:
    """Each graph's curvature over all times, and again where each bundle passes the threshold."""
    log_times = np.linspace(**job.params.log10_times)
    for graph, path in zip(load_graphs(job.inputs.graphs), job.outputs.curvatures, strict=True):
        kappa = _kappa(graph, log_times, job.threads)
        means = [kappa[:, bundle_of(graph) == name].mean(axis=1) for name in BUNDLES]
        crossings = np.array([crossing(log_times, mean, job.params.threshold) for mean in means])
        save_raw(
            path,
            log10_times=log_times,
            kappa=kappa,
            spectral_gap=_spectral_gap(graph),
            log10_crossings=crossings,
            kappa_at_crossings=_kappa(graph, crossings, job.threads),
        )


def transport_snapshot(job: Job) -> None:
    """The two measures and their plan, for one edge inside a block and one between the pairs."""
    planted = load_graphs(job.inputs.graphs)[0]
    log_time = job.params.log10_time
    graph, time = planted.to_networkx(), 10**log_time
    candidates = (planted.edges[bundle_of(planted) == name] for name in ("within", "distant"))
    # Any edge would do. Ends with distant numbers are drawn apart from each other.
    wanted = np.array([0.15, 0.85]) * planted.n_nodes
    ends = [edges[np.abs(edges - wanted).sum(axis=1).argmin()].tolist() for edges in candidates]
    save_raw(
        job.outputs.snapshot,
        log10_time=log_time,
        ends=ends,
        measures=np.array([diffusion_measures(graph, [time], nodes=pair)[0] for pair in ends]),
        plans=np.array([transport_plan(graph, i, j, time).toarray() for i, j in ends]),
        distances=shortest_path(planted.adjacency()),
    )


def crossing(log_times: NDArray[np.float64], curve: NDArray[np.float64], level: float) -> float:
    """The first log time at which the curve, interpolated without overshoot, meets the level."""
    roots = PchipInterpolator(log_times, curve).solve(level, extrapolate=False)
    if not len(roots):
        raise JobError(f"a bundle never passes {level}: widen figure_1.curvature.log10_times")
    return float(roots[0])


def _spectral_gap(graph: PlantedGraph) -> float:
    """A raw time, multiplied by this, is in gap units."""
    return float(np.sort(nx.normalized_laplacian_spectrum(graph.to_networkx()))[1])


def _kappa(graph: PlantedGraph, log_times: NDArray[np.float64], jobs: int) -> NDArray[np.float64]:
    edges = graph.edges.tolist()
    return edge_curvature(graph.to_networkx(), 10**log_times, edges=edges, jobs=jobs).kappa
