"""Control 4: the scan of Fig. S2a with the authors' optimiser, PyGenStability's Louvain."""

from itertools import product

import numpy as np
import pandas as pd
from scipy import sparse

from dynorc import edge_curvature
from scripts.baselines.markov_stability import best_of_louvain, seed_louvain
from scripts.common.graphs.generators import largest_component, shuffled, two_blocks
from scripts.common.job import Job
from scripts.common.methods.scores import adjusted_rand
from scripts.common.raw import save_raw
from scripts.common.scan_record import is_trivial


def louvain_scan(job: Job) -> None:
    """One row for each graph and time."""
    settings, rng = job.params.geometric, np.random.default_rng(job.seed)
    times = np.logspace(**settings["log10_times"])
    seed_louvain(job.seed)
    rows = []
    for number, (_, level) in enumerate(product(range(job.params.graphs), job.params.levels)):
        drawn = two_blocks(ratio=level, seed=rng, **job.params.graph)
        graph = shuffled(largest_component(drawn), rng)
        kappa = edge_curvature(
            graph.adjacency(),
            times,
            time_unit=settings["time_unit"],
            edges=graph.edges.tolist(),
            jobs=job.threads,
        ).kappa
        kappa0 = kappa[0].max() if settings["kappa0"] == "max" else settings["kappa0"]
        for time, weights in zip(times, kappa - kappa0, strict=True):
            upper = sparse.csr_array((weights, tuple(graph.edges.T)), shape=(graph.n_nodes,) * 2)
            problem = {"quality": upper + upper.T, "null_model": np.zeros((2, graph.n_nodes))}
            labels, vi = best_of_louvain(problem, settings["runs"])
            rows.append(
                {"graph": number, "level": level, "time": time, "vi": vi}
                | {"trivial": is_trivial(labels), "ari": adjusted_rand(labels, graph.blocks)}
            )
    save_raw(job.outputs.scans, scans=pd.DataFrame(rows))
