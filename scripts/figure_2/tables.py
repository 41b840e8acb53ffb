"""The tables of Figure 2 and of control 2."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline

from scripts.common.claims.judging import mean_of
from scripts.common.graphs.detection_limit import limit_ratio
from scripts.common.job import Job, Named
from scripts.common.raw import load_raw
from scripts.common.tidy import write_table, write_tables

_POINT = ["nodes", "degree", "ratio"]
_GAPS = ["gap_each_time", "gap_within", "floor"]


def figure_2abefg(job: Job) -> None:
    examples = load_raw(job.inputs["examples"])
    for panel, model in {"a": "dense", "b": "sparse", "inset": "random"}.items():
        edges = examples[f"{model}_edges"].assign(time=10 ** examples["drawn_log_time"])
        write_table(edges, job.outputs[panel], digits=4)
    for panel, model in {"e": "dense", "f": "sparse", "g": "random"}.items():
        write_table(_curves(examples, model), job.outputs[panel], digits=4)
    gaps = examples["gaps"].set_index(["model", "graph"]).reset_index()
    own = _eigenvalues(examples["spectra"])[["model", "graph", "expected", "community"]]
    write_tables({"gaps": gaps, "peaks": peaks(gaps).merge(own)}, job.outputs, digits=5)


def figure_2cd(job: Job) -> None:
    spectra, large = load_raw(job.inputs["examples"])["spectra"], load_raw(job.inputs["large"])
    drawn = spectra.query(f"graph < {job.params['histogram_graphs']}")
    columns = ["graph", "eigenvalue", "community", "expected"]
    tables = {
        "c": drawn.loc[drawn["model"] == "dense", columns],
        "d": drawn.loc[drawn["model"] == "sparse", columns],
        "d_large": large["histogram"],
        "eigenvalues": pd.concat([_eigenvalues(spectra), large["spectra"]]),
    }
    write_tables(tables, job.outputs, digits=5)


def figure_2h(job: Job) -> None:
    gaps = _joined(job.inputs["batches"])
    means = _means(gaps, _GAPS)
    means["kappa_sd"] = gaps.groupby(_POINT)["kappa_sd"].mean().to_numpy()
    means["error_bound"] = gaps.groupby(_POINT)["error_bound"].max().to_numpy()
    means["noise_level"] = job.params["noise_level"]
    check = load_raw(job.inputs["check"])["check"]
    write_tables(
        {"means": means, "runs": _runs(gaps, _GAPS), "check": check}, job.outputs, digits=5
    )


def figure_2i(job: Job) -> None:
    runs, level = _runs(_joined(job.inputs["batches"]), _GAPS), job.params["noise_level"]
    degrees = pd.Series(np.geomspace(1, 1.08 * runs["degree"].max(), 60))
    tables = {
        "critical": critical_ratios(runs, level, job.params["noise_factor"]),
        "runs": single_crossings(runs, level),
        "limit": pd.DataFrame({"degree": degrees, "limit_ratio": limit_ratio(degrees)}),
    }
    write_tables(tables, job.outputs, digits=5)


def figure_2h_estimate(job: Job) -> None:
    """As `figure_2h` and `figure_2i`, but each gap and floor is the sketch's maximum over time."""
    gaps = _joined(job.inputs["batches"])
    runs = _runs(gaps, _GAPS)
    tables = {
        "means": _with_peak_time(_means(gaps, _GAPS), gaps),
        "runs": runs,
        "critical": critical_ratios(runs, job.params["noise_level"], job.params["noise_factor"]),
    }
    write_tables(tables, job.outputs, digits=5)


def control_2(job: Job) -> None:
    gaps = _joined(job.inputs["batches"])
    columns = ["single", "single_floor", "maximum", "maximum_floor", "estimate"]
    write_table(_runs(gaps, columns), job.outputs["runs"], digits=5)
    write_table(_with_peak_time(_means(gaps, columns), gaps), job.outputs["control"], digits=5)


def peaks(gaps: pd.DataFrame) -> pd.DataFrame:
    """The maximum of each graph's gap, found between the scanned times.

    The two shares are the gap at the first and the last resolved time, over that maximum.
    """
    rows = []
    for (model, graph), scan in gaps.groupby(["model", "graph"]):
        for sigma in ("each_time", "largest"):
            resolved = scan.dropna(subset=f"gap_{sigma}")
            if len(resolved) < 2:  # a graph with hardly an edge between its blocks has no gap
                continue
            log_times, gap = np.log10(resolved["time"]), resolved[f"gap_{sigma}"].to_numpy()
            fine = np.linspace(log_times.min(), log_times.max(), 2001)
            curves = resolved[[f"gap_{sigma}", "within_kappa", "within_median"]]
            interpolated = CubicSpline(log_times, curves)(fine)
            top = interpolated[:, 0].argmax()
            height, mean, median = interpolated[top]
            rows.append(
                {"model": model, "graph": graph, "sigma": sigma, "log10_time": fine[top]}
                | {"gap": height, "within_kappa": mean, "within_median": median}
                | {"early_share": gap[0] / height, "late_share": gap[-1] / height}
            )
    return pd.DataFrame(rows)


def critical_ratios(runs: pd.DataFrame, level: float, noise_factor: float) -> pd.DataFrame:
    """Where the mean gap first falls to the level; the spread is that of single graphs' curves.

    `signal` is the gap over its noise floor where the blocks are strongest. Unless it is clearly
    above `noise_factor`, the crossing may be one of noise.
    """
    spreads = single_crossings(runs, level).groupby(["degree", "sigma"])["critical_ratio"]
    rows = []
    for (degree, sigma), crossings in spreads:
        graphs = runs[runs["degree"] == degree]
        strongest = graphs[graphs["ratio"] == graphs["ratio"].min()]
        signal = mean_of(strongest[f"gap_{sigma}"] / strongest["floor"].mean())
        curve = graphs.groupby("ratio")[f"gap_{sigma}"].mean()
        rows.append(
            {"degree": degree, "sigma": sigma, "critical_ratio": first_crossing(curve, level)}
            | {"critical_ratio_sd": crossings.std(), "limit_ratio": limit_ratio(degree)}
            | {"nodes": graphs["nodes"].min(), "graphs": len(crossings)}
            | {"signal": signal.mean, "above_noise": signal.low > noise_factor}
        )
    return pd.DataFrame(rows)


def single_crossings(runs: pd.DataFrame, level: float) -> pd.DataFrame:
    """The crossing of each curve that takes one graph at every ratio."""
    rows = [
        (degree, sigma, graph, first_crossing(curve.set_index("ratio")[f"gap_{sigma}"], level))
        for (degree, graph), curve in runs.groupby(["degree", "graph"])
        for sigma in ("each_time", "within")
    ]
    return pd.DataFrame(rows, columns=["degree", "sigma", "graph", "critical_ratio"])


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


def _eigenvalues(spectra: pd.DataFrame) -> pd.DataFrame:
    """For each graph, the eigenvalue of the blocks' mode and the lowest of all the others."""
    keys = ["model", "graph", "nodes", "expected"]
    lowest = spectra.groupby([*keys, "community"])["eigenvalue"].min().unstack()
    return lowest.rename(columns={True: "community", False: "bulk_edge"}).reset_index()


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


def _runs(gaps: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """One row per graph. Graphs are independent, and `graph` only numbers those of one point."""
    runs = gaps.assign(
        limit_ratio=limit_ratio(gaps["degree"]), graph=gaps.groupby(_POINT).cumcount()
    )
    return runs[[*_POINT, "limit_ratio", "graph", *columns]].sort_values([*_POINT, "graph"])


def _with_peak_time(means: pd.DataFrame, gaps: pd.DataFrame) -> pd.DataFrame:
    return means.assign(median_peak_time=gaps.groupby(_POINT)["peak_time"].median().to_numpy())


def _means(gaps: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    statistics = {"graphs": ("edges", "size"), "edges": ("edges", "mean")}
    for column in columns:
        statistics |= {column: (column, "mean"), f"{column}_sd": (column, "std")}
    means = gaps.groupby(_POINT).agg(**statistics).reset_index()
    means.insert(3, "limit_ratio", limit_ratio(means["degree"]))
    return means
