"""The tables of Figure 2 and of control 2."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from scripts.job import Job, Named
from scripts.raw import load_raw
from scripts.tables.detection_limit import limit_ratio
from scripts.tidy import write_table

_POINT = ["nodes", "degree", "ratio"]


def tabulate_examples(job: Job) -> None:
    examples = load_raw(job.inputs["examples"])
    for panel, model in {"a": "dense", "b": "sparse", "inset": "random"}.items():
        edges = examples[f"{model}_edges"].assign(time=10 ** examples["drawn_log_time"])
        write_table(edges, job.outputs[panel], digits=4)

    spectra = examples["spectra"].query(f"graph < {job.params['histogram_graphs']}")
    for panel, model in {"c": "dense", "d": "sparse"}.items():
        columns = ["graph", "eigenvalue", "community", "expected"]
        write_table(spectra.loc[spectra["model"] == model, columns], job.outputs[panel], digits=5)

    for panel, model in {"e": "dense", "f": "sparse", "g": "random"}.items():
        write_table(_curves(examples, model), job.outputs[panel], digits=4)
    gaps = examples["gaps"].set_index(["model", "graph"]).reset_index()
    write_table(gaps, job.outputs["gaps"], digits=5)


def tabulate_sweep(job: Job) -> None:
    gaps, level = _joined(job.inputs["batches"]), job.params["noise_level"]
    means = _means(gaps, ["gap_each_time", "gap_within", "floor"])
    means["kappa_sd"] = gaps.groupby(_POINT)["kappa_sd"].mean().to_numpy()
    means["error_bound"] = gaps.groupby(_POINT)["error_bound"].max().to_numpy()
    write_table(means.assign(noise_level=level), job.outputs["h"], digits=5)
    write_table(critical_ratios(gaps, level), job.outputs["i"], digits=5)
    degrees = pd.Series(np.geomspace(1, 1.08 * gaps["degree"].max(), 60))
    limit = pd.DataFrame({"degree": degrees, "limit_ratio": limit_ratio(degrees)})
    write_table(limit, job.outputs["limit"], digits=5)
    write_table(load_raw(job.inputs["check"])["check"], job.outputs["check"], digits=5)


def tabulate_over_time(job: Job) -> None:
    gaps = _joined(job.inputs["batches"])
    means = _means(gaps, ["single", "single_floor", "maximum", "maximum_floor"])
    means["median_peak_time"] = gaps.groupby(_POINT)["peak_time"].median().to_numpy()
    write_table(means, job.outputs["control"], digits=5)


def critical_ratios(gaps: pd.DataFrame, level: float) -> pd.DataFrame:
    """Where the mean gap first falls to the level; the spread is that of single graphs' curves."""
    rows = []
    for degree, graphs in gaps.groupby("degree"):
        graphs = graphs.assign(replicate=graphs.groupby("ratio").cumcount())
        for sigma in ("each_time", "within"):
            curves = graphs.pivot(index="ratio", columns="replicate", values=f"gap_{sigma}")
            rows.append(
                {
                    "degree": degree,
                    "sigma": sigma,
                    "critical_ratio": first_crossing(curves.mean(axis=1), level),
                    "critical_ratio_sd": curves.apply(first_crossing, level=level).std(),
                    "limit_ratio": limit_ratio(degree),
                }
            )
    return pd.DataFrame(rows)


def first_crossing(curve: pd.Series, level: float) -> float:
    """The ratio at which a gap first drops below `level`, its logarithm taken as piecewise linear.

    It is the first ratio if the gap starts below the level, and NaN if it never gets there.
    """
    curve = curve.dropna()
    below = np.flatnonzero(curve < level)
    if not len(below):
        return np.nan
    pair = curve.iloc[max(below[0] - 1, 0) : below[0] + 1][::-1]
    return float(np.interp(np.log(level), np.log(pair), pair.index))


def _curves(examples: Named, model: str) -> pd.DataFrame:
    kappa, edges = examples[f"{model}_kappa"], examples[f"{model}_edges"]
    edge, time = np.indices(kappa.T.shape).reshape(2, -1)
    between = (edges["source_block"] != edges["target_block"]).to_numpy(int)
    return pd.DataFrame(
        {
            "source": edges["source"].to_numpy()[edge],
            "target": edges["target"].to_numpy()[edge],
            "between": between[edge],
            "time": examples["times"][time],
            "kappa": kappa[time, edge],
        }
    )


def _joined(paths: Iterable[Path]) -> pd.DataFrame:
    return pd.concat((load_raw(path)["gaps"] for path in paths), ignore_index=True)


def _means(gaps: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    statistics = {"graphs": ("edges", "size"), "edges": ("edges", "mean")}
    for column in columns:
        statistics |= {column: (column, "mean"), f"{column}_sd": (column, "std")}
    means = gaps.groupby(_POINT).agg(**statistics).reset_index()
    means.insert(3, "limit_ratio", limit_ratio(means["degree"]))
    return means
