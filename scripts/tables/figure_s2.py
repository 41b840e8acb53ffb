"""Supplementary Figure 2 and control 4: each method's score on each graph, and the means."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from scripts import method_names as names
from scripts.job import Job
from scripts.raw import load_raw
from scripts.tidy import write_table

_SCORES = ["graph", "method", "status", "n_communities", "ari"]


def tabulate(job: Job) -> None:
    share = job.params.dominant_share
    last_balanced = f"{names.LAST_BALANCED} {share:.0%}"
    runs, scales = {}, {}
    for benchmark in ("block_model", "lfr"):
        scans = _rows(job.inputs[f"{benchmark}_paper"])
        choices = {
            names.LOWEST_VI: lowest_vi(scans),
            names.LOWEST_NONTRIVIAL: lowest_nontrivial_vi(scans),
            last_balanced: last_before_dominance(scans, share),
            names.BEST_SCALE: scans.loc[scans.groupby("graph").ari.idxmax()],
            names.AUTOMATIC_RULE: _rows(job.inputs[f"{benchmark}_automatic"]),
            names.AUTOMATIC_SKETCH: _rows(job.inputs[f"{benchmark}_sketch"]),
        }
        chosen = [rows.assign(method=rule, status=names.FINISHED) for rule, rows in choices.items()]
        scores = pd.concat([*chosen, _rows(job.inputs[f"{benchmark}_baselines"])])[_SCORES]
        graphs = pd.DataFrame(load_raw(job.inputs[f"{benchmark}_graphs"]).listing)
        graphs["level_mixing"] = graphs.groupby("level").real_mixing.transform("mean")
        runs[benchmark] = scores.merge(graphs.drop(columns="seed"), on="graph")
        scales[benchmark] = graphs[["graph", "level"]].merge(scans, on="graph")

    blocks = summarise(runs["block_model"]).rename(columns={"level": "ratio"})
    root = job.params.mean_degree**0.5
    blocks["kesten_stigum_ratio"] = (root - 1) / (root + 1)
    lfr = summarise(runs["lfr"]).rename(columns={"level": "asked_mixing"})
    only_in_control = [names.LOWEST_NONTRIVIAL, last_balanced]
    write_table(blocks[~blocks.method.isin(only_in_control)], job.outputs.a)
    write_table(lfr[~lfr.method.isin(only_in_control)], job.outputs.b)
    write_table(blocks[blocks.method.isin([*choices, "Bethe Hessian"])], job.outputs.control)
    for name, tables in {"runs": runs, "scales": scales}.items():
        both = pd.concat(tables, names=["benchmark"]).reset_index(level="benchmark")
        write_table(both, job.outputs[name], digits=5)


def lowest_vi(scans: pd.DataFrame) -> pd.DataFrame:
    """For each graph, the scale where the runs agree best; the earliest of equals."""
    return scans.loc[scans.sort_values("time").groupby("graph").vi.idxmin()]


def lowest_nontrivial_vi(scans: pd.DataFrame) -> pd.DataFrame:
    """As `lowest_vi`, but a trivial partition is chosen only where the scan has no other."""
    return scans.sort_values(["graph", "trivial", "vi", "time"]).groupby("graph").head(1)


def last_before_dominance(scans: pd.DataFrame, share: float) -> pd.DataFrame:
    """For each graph, the last scale before a community holds `share`; else the first scale."""
    ordered = scans.sort_values("time")
    before = ordered.groupby("graph").largest_share.cummax() < share
    return ordered[before | ~ordered.graph.duplicated()].groupby("graph").tail(1)


def summarise(runs: pd.DataFrame) -> pd.DataFrame:
    """One row per method and level. Runs that did not finish are counted, and not averaged."""
    summary = runs.groupby(["method", "level"], sort=False).agg(
        graphs=("graph", "size"),
        finished=("status", lambda status: sum(status == names.FINISHED)),
        failed=("status", lambda status: sum(status == names.FAILED)),
        timed_out=("status", lambda status: sum(status == names.TIMED_OUT)),
        ari_mean=("ari", "mean"),
        ari_sd=("ari", "std"),
        n_communities=("n_communities", "mean"),
        **{name: (name, "mean") for name in ("planted_groups", "nodes", "mean_degree")},
        real_mixing=("real_mixing", "mean"),
    )
    methods = runs.method.unique().tolist()
    return summary.sort_index().loc[methods].reset_index()


def _rows(paths: Iterable[Path]) -> pd.DataFrame:
    return pd.DataFrame([row for path in paths for row in load_raw(path).rows])
