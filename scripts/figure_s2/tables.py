"""Supplementary Figure 2 and control 4: each method's score on each graph, and the means."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from scripts.common import method_names as names
from scripts.common.job import Job
from scripts.common.methods.catalogue import title, titled
from scripts.common.raw import load_raw
from scripts.common.tidy import write_table

_SCORES = ["graph", "method", "status", "n_communities", "ari"]


def figure_s2a(job: Job) -> None:
    """Panel a, and control 4, which has one more way to choose the paper's scale."""
    blocks = summarise(_runs(job, "block_model")).rename(columns={"level": "ratio"})
    root = job.params.mean_degree**0.5
    blocks["kesten_stigum_ratio"] = (root - 1) / (root + 1)
    write_table(_without_controls(blocks), job.outputs.a)
    in_control = blocks.method.map(titled).isna() | (blocks.method == title("bethe_hessian"))
    write_table(blocks[in_control], job.outputs.control)


def figure_s2b(job: Job) -> None:
    lfr = summarise(_runs(job, "lfr")).rename(columns={"level": "asked_mixing"})
    write_table(_without_controls(lfr), job.outputs.b)


def figure_s2_runs(job: Job) -> None:
    """Each method's score on each graph, and every scale of the paper's scan."""
    for name, table in {"runs": _runs, "scales": _scales}.items():
        tables = {benchmark: table(job, benchmark) for benchmark in ("block_model", "lfr")}
        both = pd.concat(tables, names=["benchmark"]).reset_index(level="benchmark")
        write_table(both, job.outputs[name], digits=5)


def figure_s2_exact(job: Job) -> None:
    """The few graphs on which the automatic scan ran with exact curvature too."""
    tables, scores = [], ["graph", "n_communities", "ari"]
    for benchmark in ("block_model", "lfr"):
        exact = _rows([job.inputs[f"{benchmark}_exact"]])[scores]
        sketch = _rows(job.inputs[f"{benchmark}_sketch"])[scores]
        pairs = exact.merge(sketch, on="graph", suffixes=("_exact", "_sketch"))
        graphs = _graphs(job, benchmark).assign(benchmark=benchmark)
        tables.append(graphs[["benchmark", "graph", "level"]].merge(pairs, on="graph"))
    write_table(pd.concat(tables), job.outputs.exact, digits=5)


def _runs(job: Job, benchmark: str) -> pd.DataFrame:
    share, scans = job.params.dominant_share, _rows(job.inputs[f"{benchmark}_paper"])
    choices = {
        names.LOWEST_VI: lowest_vi(scans),
        names.LOWEST_NONTRIVIAL: lowest_nontrivial_vi(scans),
        f"{names.LAST_BALANCED} {share:.0%}": last_before_dominance(scans, share),
        names.BEST_SCALE: scans.loc[scans.groupby("graph").ari.idxmax()],
        names.AUTOMATIC_SKETCH: _rows(job.inputs[f"{benchmark}_sketch"]),
    }
    chosen = [rows.assign(method=rule, status=names.FINISHED) for rule, rows in choices.items()]
    if paths := job.inputs[f"{benchmark}_baselines"]:
        rivals = _rows(paths).sort_values("graph", kind="stable")
        chosen.append(rivals.assign(method=list(map(title, rivals.baseline, rivals.variant))))
    graphs = _graphs(job, benchmark).drop(columns="seed")
    graphs["level_mixing"] = graphs.groupby("level").real_mixing.transform("mean")
    return pd.concat(chosen)[_SCORES].merge(graphs, on="graph")


def _scales(job: Job, benchmark: str) -> pd.DataFrame:
    scans = _rows(job.inputs[f"{benchmark}_paper"])
    return _graphs(job, benchmark)[["graph", "level"]].merge(scans, on="graph")


def _graphs(job: Job, benchmark: str) -> pd.DataFrame:
    return pd.DataFrame(load_raw(job.inputs[f"{benchmark}_graphs"]).listing)


def _without_controls(summary: pd.DataFrame) -> pd.DataFrame:
    return summary[~summary.method.str.startswith(names.LAST_BALANCED)]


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
