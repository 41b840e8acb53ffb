"""The tables behind Fig. 1 and its claims."""

import numpy as np
import pandas as pd

from scripts.common.graphs.block_layout import edge_table, node_table
from scripts.common.graphs.four_blocks import BUNDLES, bundle_of, load_graphs
from scripts.common.graphs.generators import PlantedGraph
from scripts.common.job import Job, Named
from scripts.common.raw import load_raw
from scripts.common.tidy import write_tables

PERCENTILES = (0, 1, 5, 15, 25, 35, 50, 65, 75, 85, 95, 99, 100)
LEAST_MASS = 1e-9  # smaller entries of a plan are rounding errors


def figure_1abcde(job: Job) -> None:
    graph, snapshot = load_graphs(job.inputs.graphs)[0], load_raw(job.inputs.snapshot)
    tables = {
        "nodes": node_table(graph),
        "edges": edge_table(graph),
        "a": _measures(snapshot, 0),
        "b": _measures(snapshot, 1),
        "c": _plan(snapshot.plans[0]),
        "d": _plan(snapshot.plans[1]),
        "e": _distances(snapshot.distances),
    }
    write_tables(tables, job.outputs, digits=5)


def figure_1fgh(job: Job) -> None:
    graphs = load_graphs(job.inputs.graphs)
    curvatures = [load_raw(path) for path in job.inputs.curvatures]
    tables = {
        "f": _percentiles(graphs[0], curvatures[0]),
        "crossings": _crossings(graphs, curvatures),
    }
    for index, letter in enumerate("gh"):
        tables[letter] = edge_table(graphs[0])[["source", "target"]].assign(
            log10_time=curvatures[0].log10_crossings[index],
            kappa=curvatures[0].kappa_at_crossings[index],
        )
    write_tables(tables, job.outputs, digits=5)


def _measures(snapshot: Named, pair: int) -> pd.DataFrame:
    return pd.concat(
        pd.DataFrame({"node": range(len(mass)), "mass": mass}).assign(
            end=end, start=start, log10_time=snapshot.log10_time
        )
        for end, start, mass in zip("ij", snapshot.ends[pair], snapshot.measures[pair], strict=True)
    )


def _plan(plan: np.ndarray) -> pd.DataFrame:
    source, target = np.nonzero(plan > LEAST_MASS)
    return pd.DataFrame({"source": source, "target": target, "mass": plan[source, target]})


def _distances(distances: np.ndarray) -> pd.DataFrame:
    """Each pair once."""
    source, target = np.triu_indices(len(distances), 1)
    return pd.DataFrame({"source": source, "target": target, "distance": distances[source, target]})


def _percentiles(graph: PlantedGraph, curvature: Named) -> pd.DataFrame:
    rows = []
    for bundle in BUNDLES:
        kappa = curvature.kappa[:, bundle_of(graph) == bundle]
        for percentile in PERCENTILES:
            curve = np.percentile(kappa, percentile, axis=1)
            rows += [
                (bundle, percentile, *x) for x in zip(curvature.log10_times, curve, strict=True)
            ]
    return pd.DataFrame(rows, columns=["bundle", "percentile", "log10_time", "kappa"])


def _crossings(graphs: list[PlantedGraph], curvatures: list[Named]) -> pd.DataFrame:
    """When each bundle's mean passes the threshold, and how far it then is from the next."""
    rows = []
    for replicate, (graph, curvature) in enumerate(zip(graphs, curvatures, strict=True)):
        bundles = bundle_of(graph)
        for index, bundle in enumerate(BUNDLES):
            row = {
                "replicate": replicate,
                "bundle": bundle,
                "edges": np.sum(bundles == bundle),
                "log10_time": curvature.log10_crossings[index],
                "gap_time": 10 ** curvature.log10_crossings[index] * curvature.spectral_gap,
            }
            if bundle != BUNDLES[-1]:
                kappa = curvature.kappa_at_crossings[index]
                upper, lower = kappa[bundles == bundle], kappa[bundles == BUNDLES[index + 1]]
                deviation = np.sqrt((upper.var() + lower.var()) / 2)
                row["separation"] = (upper.mean() - lower.mean()) / deviation
            rows.append(row)
    return pd.DataFrame(rows)
