"""The tables of Figure 3; those of panel c also hold control 1."""

import numpy as np
import pandas as pd

from scripts.common.graphs.detection_limit import limit_ratio
from scripts.common.job import Job, Named
from scripts.common.raw import load_raw
from scripts.common.tidy import write_table

_POINT = ["nodes", "degree", "ratio", "distance_to_limit"]
_DRAWN_RULES = ("planted_edges", "second", "shuffled_nodes")


def figure_3ab(job: Job) -> None:
    example = load_raw(job.inputs["example"])
    write_table(_scores(example), job.outputs["a"], digits=5)
    write_table(_chosen_modes(example), job.outputs["b"], digits=3)


def figure_3c(job: Job) -> None:
    overlaps = pd.concat(
        (load_raw(path)["overlaps"] for path in job.inputs["batches"]), ignore_index=True
    )
    runs = _runs(overlaps)
    write_table(runs, job.outputs["runs"], digits=5)
    write_table(_means(runs), job.outputs["c"], digits=5)


def _scores(example: Named) -> pd.DataFrame:
    """One row per mode; mode 1 is the constant one, and is left out."""
    frames = [
        example[name].assign(graph=name, mode=example[name].index + 2)
        for name in ("drawn", "caption")
    ]
    scores = pd.concat(frames).rename(columns={"best": "overlap"}).drop(columns="second")
    first = ["graph", "mode", "eigenvalue", "overlap"]
    return scores[first + [column for column in scores if column not in first]]


def _chosen_modes(example: Named) -> pd.DataFrame:
    """One row per node, and one column per rule with the mode that it picks."""
    blocks = example["blocks"]
    table = pd.DataFrame({"node": np.arange(len(blocks)), "block": blocks})
    for rule in _DRAWN_RULES:
        mode = example["modes"][:, example["drawn"][rule].idxmax()]
        # The sign of an eigenvector is arbitrary, so fix it.
        table[rule] = mode * np.sign(mode[np.abs(mode).argmax()])
    return table


def _runs(overlaps: pd.DataFrame) -> pd.DataFrame:
    """One row per graph and rule. `graph` numbers the graphs of one ratio."""
    overlaps = overlaps.assign(
        distance_to_limit=limit_ratio(overlaps["degree"]) - overlaps["ratio"],
        graph=overlaps.groupby("ratio").cumcount(),
    )
    runs = overlaps.melt([*_POINT, "graph"], var_name="rule", value_name="overlap")
    return runs.sort_values(["rule", "ratio", "graph"])


def _means(runs: pd.DataFrame) -> pd.DataFrame:
    overlaps = runs.groupby([*_POINT, "rule"])["overlap"]
    return overlaps.agg(graphs="size", overlap_mean="mean", overlap_sd="std").reset_index()
