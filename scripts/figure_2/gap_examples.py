"""Figure 2a-g: spectra and curvatures of small dense, sparse and structureless block models."""

import networkx as nx
import numpy as np
import pandas as pd

from dynorc import edge_curvature
from dynorc.graph import Floats
from scripts.common.graphs.generators import PlantedGraph, largest_component, two_blocks
from scripts.common.job import Job
from scripts.common.modes.mode_choice import overlap
from scripts.common.modes.slow_modes import slow_modes, symmetric_laplacian
from scripts.common.raw import save_raw
from scripts.figure_2.curvature_gap import curvature_gap
from scripts.figure_2.spectral_density import eigenvalue_counts


def gap_examples(job: Job) -> None:
    nodes = job.params["nodes"]
    times = np.logspace(**job.params["log10_times"])
    rng = np.random.default_rng(job.seed)
    drawings, spectra, gaps = {}, [], []
    for model, (p_in, p_out) in sorted(job.params["models"].items()):
        for number in range(job.params["graphs"]):
            graph = two_blocks(nodes, nodes * (p_in + p_out) / 2, p_out / p_in, rng)
            graph = largest_component(graph)
            all_times = [*times, 10 ** job.params["drawn_log10_time"]]
            kappa = edge_curvature(
                graph.adjacency(), all_times, edges=graph.edges.tolist(), jobs=job.threads
            ).kappa
            about = {"model": model, "graph": number, "expected": 2 * p_out / (p_in + p_out)}
            spectra.append(_spectrum(graph).assign(nodes=nodes, **about))
            gaps.append(_gaps(graph, times, kappa[:-1]).assign(**about))
            if number == 0:
                drawings[f"{model}_kappa"] = kappa[:-1]
                drawings[f"{model}_edges"] = _drawing(graph, kappa[-1], job.seed)
    save_raw(
        job.outputs["examples"],
        times=times,
        drawn_log_time=job.params["drawn_log10_time"],
        spectra=pd.concat(spectra),
        gaps=pd.concat(gaps),
        **drawings,
    )


def large_spectra(job: Job) -> None:
    """The spectra of the large sparse graphs in the authors' script, and where the bulk begins."""
    nodes, (inside, across) = job.params["nodes"], job.params["probabilities"]
    rng, probes = np.random.default_rng(job.seed), np.random.default_rng([job.seed, 1])
    expected, bins = 2 * across / (inside + across), np.linspace(0, 2, 51)
    rows, counts = [], np.zeros(len(bins) - 1)
    for number in range(job.params["graphs"]):
        graph = largest_component(two_blocks(nodes, (inside + across) / 2, across / inside, rng))
        values, _ = slow_modes(graph.adjacency(), 2, int(rng.integers(2**31)))
        about = {"model": "large", "graph": number, "expected": expected}
        # The second of the two, since the lowest could be the blocks' own.
        rows.append(about | {"nodes": nodes, "bulk_edge": values[1]})
        counts += eigenvalue_counts(graph.adjacency(), bins, probes)
    histogram = {"nodes": nodes, "expected": expected, "eigenvalue": (bins[1:] + bins[:-1]) / 2}
    save_raw(
        job.outputs["spectra"],
        spectra=pd.DataFrame(rows),
        histogram=pd.DataFrame(histogram | {"count": counts.round()}),
    )


def _spectrum(graph: PlantedGraph) -> pd.DataFrame:
    """The non-zero eigenvalues of L; `community` marks the mode closest to the blocks."""
    values, vectors = np.linalg.eigh(symmetric_laplacian(graph.adjacency()).toarray())
    overlaps = overlap(vectors[:, 1:] > 0, graph.blocks)
    community = np.arange(len(overlaps)) == overlaps.argmax()
    return pd.DataFrame({"eigenvalue": values[1:], "community": community})


def _gaps(graph: PlantedGraph, times: Floats, kappa: Floats) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "time": times,
            "within_kappa": kappa[:, ~graph.between].mean(axis=1),
            "within_median": np.median(kappa[:, ~graph.between], axis=1),
            "gap_each_time": curvature_gap(kappa, graph.between, "each_time"),
            "gap_largest": curvature_gap(kappa, graph.between, "largest"),
        }
    )


def _drawing(graph: PlantedGraph, kappa: Floats, seed: int) -> pd.DataFrame:
    layout = nx.spring_layout(graph.to_networkx(), seed=seed, iterations=200)
    places = np.array([layout[node] for node in range(graph.n_nodes)])
    # Turn the longest extent to the horizontal, to fill a wide panel.
    places = places @ np.linalg.svd(places, full_matrices=False).Vh.T
    columns: dict[str, object] = {}
    for end, nodes in zip(("source", "target"), graph.edges.T, strict=True):
        columns |= {end: nodes, f"{end}_block": graph.blocks[nodes]}
        columns |= {f"{end}_x": places[nodes, 0], f"{end}_y": places[nodes, 1]}
    return pd.DataFrame(columns | {"kappa": kappa})
