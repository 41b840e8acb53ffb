"""The user's scores beside the published ones, and their differences."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from dynorc.io.formulas import guarded_text
from scripts.common import method_names as names
from scripts.common.job import Job
from scripts.common.raw import load_raw
from scripts.common.tidy import read_table, write_table

ALL = "all"
_RUNS = ["data_set", "level", "graph", "method", "yours", "status", "n_communities", "score"]
_RUNS += ["error"]  # of a score that is a mean over repeats
_OF_A_GRAPH = ["nodes", "mean_degree", "real_mixing"]


def tabulate_own_method(job: Job) -> None:
    parts = [
        *(_benchmark(job, name) for name in ("block_model", "lfr") if name in job.inputs),
        *(part(job) for name, part in _REAL_DATA.items() if name in job.inputs),
    ]
    runs = pd.concat(parts, ignore_index=True).reindex(columns=[*_RUNS, "detail"])
    runs.loc[runs.yours, "method"] = guarded_text(load_raw(job.inputs.trial).title)
    found = pd.concat(differences(rows) for _, rows in runs.groupby("data_set", sort=False))
    write_table(found, job.outputs.differences, digits=5)
    write_table(runs.drop(columns="detail"), job.outputs.runs, digits=5)
    unfinished = runs[runs.yours & (runs.detail.fillna("") != "")]
    for name, rows in unfinished.groupby("data_set", sort=False):
        first = rows.iloc[0]
        print(
            f"Your method did not finish on {len(rows)} of the graphs of {name}. "
            f"On {first.graph}: {first.detail}."
        )


def differences(runs: pd.DataFrame) -> pd.DataFrame:
    """Of one data set: your score less each rival's, at each level and over all of them.

    Only graphs that both finished count. The error is the standard error of the mean difference.
    """
    yours = runs[runs.yours]
    pairs = runs[~runs.yours].merge(
        yours, on=["data_set", "level", "graph"], suffixes=("_rival", "")
    )
    pairs["difference"] = pairs.score - pairs.score_rival
    pairs["unfinished"] = pairs.status != names.FINISHED
    pairs.loc[pairs.difference.isna(), ["score", "score_rival"]] = np.nan
    pairs["error"] = np.hypot(pairs.error, pairs.error_rival)
    keys = ["data_set", "method", "method_rival"]
    levels = pairs.groupby([*keys, "level"], sort=False).agg(
        graphs=("difference", "count"),
        unfinished=("unfinished", "sum"),
        score=("score", "mean"),
        rival_score=("score_rival", "mean"),
        difference=("difference", "mean"),
        standard_error=("difference", "sem"),
    )
    if len(yours) == 1 and yours.error.notna().all():  # one graph, so only the repeats vary
        levels["standard_error"] = pairs.error.to_numpy()
    table = levels.reset_index()
    if (table.level != ALL).any():
        table = pd.concat([_over_levels(table, keys), table])
    table.insert(1, "measure", "vi" if runs.data_set.iloc[0] == "neurons" else "ari")
    return table.rename(columns={"method_rival": "rival"})


def _over_levels(levels: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The levels are fixed and not drawn, so only the spread within each adds to the error."""
    rivals = levels.groupby(keys, sort=False)
    whole = rivals[["graphs", "unfinished"]].sum()
    whole = whole.join(rivals[["score", "rival_score", "difference"]].mean())
    measured = levels[levels.graphs > 0].groupby(keys, sort=False).standard_error
    whole["standard_error"] = measured.agg(lambda each: np.linalg.norm(each) / len(each))
    return whole.assign(level=ALL).reset_index()[levels.columns]


def _benchmark(job: Job, name: str) -> pd.DataFrame:
    graphs = pd.DataFrame(load_raw(job.inputs[f"{name}_graphs"]).listing)
    published = read_table(job.inputs.benchmark_runs).query(f"benchmark == '{name}'")
    in_controls = published.method.str.startswith(names.LAST_BALANCED)
    published = published[~in_controls & published.graph.isin(graphs.graph)]
    theirs = published.drop_duplicates("graph").sort_values("graph")
    if not np.allclose(graphs[_OF_A_GRAPH], theirs[_OF_A_GRAPH], rtol=1e-4):
        print(
            f"This machine draws other graphs of {name} than the published run did, from the same "
            "model. The differences and their errors still hold, but gain nothing by the pairing."
        )
    yours = _rows(job.inputs[name]).merge(graphs[["graph", "level"]])
    return _together(name, yours, published.rename(columns={"ari": "score"}))


def _neurons(job: Job) -> pd.DataFrame:
    """Only means over the repeats are published. No rival here has seen the classes."""
    published = pd.concat(map(read_table, job.inputs.neuron_scores))
    published = published[published.choice != names.HINDSIGHT].drop_duplicates("method")
    published["error"] = published.vi_sd.fillna(0) / np.sqrt(published.runs)
    both = _together(
        "neurons",
        pd.DataFrame([_mean(_rows([job.inputs.neurons]))]),
        published.rename(columns={"vi": "score"}),
    )
    return both.assign(level=ALL, graph="the neurons")


def _real_networks(job: Job) -> pd.DataFrame:
    networks = _rows([job.inputs.real_networks]).groupby("graph", sort=False)
    yours = pd.DataFrame({"graph": name} | _mean(repeats) for name, repeats in networks)
    yours.loc[yours.status != names.FINISHED, "score"] = np.nan
    published = read_table(job.inputs.real_scores).rename(
        columns={"network": "graph", "ari": "score"}
    )
    both = _together("real_networks", yours, published[published.graph.isin(yours.graph)])
    return both.assign(level=ALL, error=np.nan)  # the spread over the networks gives the error


_REAL_DATA = {"neurons": _neurons, "real_networks": _real_networks}


def _mean(repeats: pd.DataFrame) -> dict[str, object]:
    """Of the repeats that finished. The status and the detail are those of one that did not."""
    worst = repeats.sort_values("score", na_position="first").iloc[0]
    means = repeats[["n_communities", "score"]].mean()
    return {"status": worst.status, "detail": worst.detail, "error": repeats.score.sem(), **means}


def _together(name: str, yours: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    return pd.concat([yours.assign(yours=True), published.assign(yours=False)]).assign(
        data_set=name
    )


def _rows(paths: Iterable[Path]) -> pd.DataFrame:
    return pd.DataFrame([row for path in paths for row in load_raw(path).rows])
