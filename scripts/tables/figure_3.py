"""The tables of Figure 3; that of panel c also holds control 1."""

import numpy as np
import pandas as pd

from scripts.job import Job, Named
from scripts.raw import load_raw
from scripts.tables.detection_limit import limit_ratio
from scripts.tidy import write_table

_DRAWN_RULES = ("planted_edges", "second", "shuffled_nodes")


def tabulate(job: Job) -> None:
    example = load_raw(job.inputs["example"])
    overlaps = pd.concat(load_raw(path)["overlaps"] for path in job.inputs["batches"])
    write_table(_scores(example), job.outputs["a"], digits=5)
    write_table(_chosen_modes(example), job.outputs["b"], digits=3)
    write_table(_mean_overlaps(overlaps), job.outputs["c"], digits=5)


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


def _mean_overlaps(overlaps: pd.DataFrame) -> pd.DataFrame:
    keys = ["nodes", "degree", "ratio"]
    long = overlaps.melt(keys, var_name="rule", value_name="overlap")
    table = (
        long.groupby([*keys, "rule"])["overlap"]
        .agg(graphs="size", overlap_mean="mean", overlap_sd="std")
        .reset_index()
    )
    table.insert(3, "distance_to_limit", limit_ratio(table["degree"]) - table["ratio"])
    return table
