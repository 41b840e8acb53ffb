"""Partitions and edges against the known groups, with a row for each network and method."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.sparse import csr_array, triu
from sklearn.metrics import adjusted_mutual_info_score, roc_auc_score

from scripts.common.job import Job
from scripts.common.method_names import FINISHED
from scripts.common.methods.catalogue import title
from scripts.common.methods.contract import Labels
from scripts.common.methods.scores import adjusted_rand
from scripts.common.raw import load_raw
from scripts.common.tidy import write_table
from scripts.figure_real_networks.leads import leads
from scripts.figure_real_networks.networks import input_networks

SCANS = {
    "automatic": "Automatic scan",
    "no_curvature": "Scan with no curvature",
    "paper": "The paper's procedure",
    "markov": "Markov stability, linearised",
}
EDGE_SCORES = {
    "separation": "Separation",
    "transport_cost": "Transport cost",
    "cosine": "Cosine distance",
    "classical": "Classical curvature",
    "jaccard": "Jaccard index",
    "betweenness": "Edge betweenness",
    "resistance": "Effective resistance",
}
_DECIMALS = 9  # of a score over its largest value, so that rounding errors break no ties


def figure_real_networks_communities(job: Job) -> None:
    """Means over the runs of each method's first choice. `best_ari` picks a choice in hindsight."""
    runs = [
        run | {"labels": raw[f"labels_{number}"]}
        for raw in map(load_raw, job.inputs.partitions)
        for number, run in enumerate(raw.runs)
    ]
    rows = []
    for network, adjacency, groups in input_networks(job):
        for key in dict.fromkeys(run["key"] for run in runs):
            own = [run for run in runs if (run["network"], run["key"]) == (network, key)]
            method = SCANS.get(key) or title(own[0]["baseline"], own[0]["variant"])
            names = {"network": network, "key": key, "method": method}
            rows.append(names | scored_runs(own, groups) | _sizes(adjacency, groups))
    _write(job, pd.DataFrame(rows), ["ari", "ami", "best_ari"])


def figure_real_networks_edges(job: Job) -> None:
    raw, rows = load_raw(job.inputs.scores), []
    for network, adjacency, groups in input_networks(job):
        between = np.not_equal(*groups[np.array(triu(adjacency, format="coo").coords)])
        for key in raw["keys"]:
            scores = raw[f"{network}.{key}"]
            scores = np.round(scores / np.abs(scores).max(), _DECIMALS)
            rows.append(
                {
                    "network": network,
                    "key": key,
                    "method": EDGE_SCORES[key],
                    "estimated": raw.estimated[network] and key in ("separation", "transport_cost"),
                    "auc": roc_auc_score(between, scores),
                    "precision": precision_of_first(job.params.first, between, scores),
                    "share_between": between.mean(),
                    **_sizes(adjacency, groups),
                }
            )
    _write(job, pd.DataFrame(rows), ["auc", "precision"])


def scored_runs(runs: list[dict[str, Any]], groups: Labels) -> dict[str, Any]:
    """A method has a score on a network only if all its runs finished."""
    if unfinished := [run["status"] for run in runs if run["status"] != FINISHED]:
        return {"status": unfinished[0], "runs": 0}
    choices = [np.atleast_2d(run["labels"]) for run in runs]
    scores = [[adjusted_rand(labels, groups) for labels in rows] for rows in choices]
    first = pd.Series([row[0] for row in scores])
    return {
        "status": FINISHED,
        "runs": len(runs),
        "n_communities": np.mean([len(set(rows[0])) for rows in choices]),
        "ari": first.mean(),
        "ari_sd": first.std(),
        "ami": np.mean([adjusted_mutual_info_score(groups, rows[0]) for rows in choices]),
        "choices": np.mean([len(rows) for rows in choices]),
        "best_ari": np.mean([max(row) for row in scores]),
    }


def precision_of_first(count: int, between: NDArray[np.bool_], scores: NDArray) -> float:
    """The share of the `count` highest edges that lie between groups, with ties in random order."""
    count = min(count, len(scores))
    last = np.sort(scores)[-count]
    ahead, tied = between[scores > last], between[scores == last]
    return float(ahead.sum() + (count - len(ahead)) * tied.mean()) / count


def _sizes(adjacency: csr_array, groups: Labels) -> dict[str, int]:
    return {"nodes": len(groups), "edges": adjacency.nnz // 2, "groups": len(set(groups))}


def _write(job: Job, rows: pd.DataFrame, measures: list[str]) -> None:
    """The leads are those of the rounded rows, so that a reader of the table gets the same."""
    rows = rows.round(4)
    write_table(rows, job.outputs.rows)
    write_table(leads(rows, measures), job.outputs.leads, digits=4)
