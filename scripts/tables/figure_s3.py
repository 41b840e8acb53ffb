"""Supplementary Figure 3 and control 3: how far each method's partition is from the classes."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from scripts import method_names as names
from scripts.baselines.scores import adjusted_rand, variation_of_information
from scripts.data.neurons import identical_profiles
from scripts.experiments.scan_record import ScanRecord
from scripts.job import Job
from scripts.raw import load_raw
from scripts.tidy import read_table, write_table

Run = dict[str, Any]  # method, choice, status, and the candidate partitions as `labels`

_SCANS = {
    "geometric": names.GEOMETRIC,
    "default_lengths": names.DEFAULT_LENGTHS,
    "markov": names.MARKOV,
}


def tabulate(job: Job) -> None:
    classes = read_table(job.inputs.classes).neuron_class.factorize()[0]
    runs = [*_scans(job), *_baselines(job), *_simple_groupings(job)]
    scores = pd.DataFrame([score(run, classes) for run in runs])
    table = (
        scores.groupby(["method", "choice"], sort=False)
        .agg(
            status=("status", _status),
            runs=("status", "size"),
            n_communities=("n_communities", "mean"),
            n_communities_sd=("n_communities", "std"),
            vi=("vi", "mean"),
            vi_sd=("vi", "std"),
            ari=("ari", "mean"),
        )
        .reset_index()
        .assign(classes=classes.max() + 1)
    )
    simple = table.method.str.endswith(" linkage") | (table.choice == names.FIXED)
    scanned = table.method.isin([*_SCANS.values(), names.AUTOMATIC])
    write_table(table[~simple & (table.method != names.DEFAULT_LENGTHS)], job.outputs.a)
    write_table(_wavelet_scans(runs, classes), job.outputs.b)
    write_table(table[scanned | simple], job.outputs.control)


def score(run: Run, classes: NDArray) -> dict[str, Any]:
    """The candidate nearest to the classes. A method that chose for itself has just one."""
    row = {key: run[key] for key in ("method", "choice", "status")}
    if run["status"] != names.FINISHED:
        return row
    if not len(run["labels"]):
        return row | {"status": names.NO_SCALE}
    best = min(run["labels"], key=lambda labels: variation_of_information(labels, classes))
    return row | {
        "n_communities": len(np.unique(best)),
        "vi": variation_of_information(best, classes),
        "ari": adjusted_rand(best, classes),
    }


def _run(method: str, choice: str, labels: Any) -> Run:
    return {"method": method, "choice": choice, "status": names.FINISHED, "labels": labels}


def _scans(job: Job) -> Iterator[Run]:
    for key, method in _SCANS.items():
        if method == names.MARKOV:
            automatic = load_raw(job.inputs.automatic)
            yield _run(names.AUTOMATIC, names.CHOSEN, automatic.robust[:1])
            yield _run(names.AUTOMATIC, names.HINDSIGHT, automatic.every)
        scan = ScanRecord.load(job.inputs[key])
        longest = scan.stable_scales(**job.params.stable_scales)[:1]
        yield _run(method, names.CHOSEN, [scan.labels[plateau.centre] for plateau in longest])
        yield _run(method, names.HINDSIGHT, scan.labels)


def _baselines(job: Job) -> Iterator[Run]:
    stored = load_raw(job.inputs.baselines)
    for number, run in enumerate(stored.runs):
        yield run | {"labels": stored.get(f"labels_{number}")}


def _simple_groupings(job: Job) -> Iterator[Run]:
    genes = read_table(job.inputs.genes).set_index("neuron")
    yield _run(names.IDENTICAL_PROFILES, names.FIXED, [identical_profiles(genes)])
    yield _run(names.SINGLETONS, names.FIXED, [np.arange(len(genes))])


def _status(statuses: pd.Series) -> str:
    """The one status of all the runs, or how many ended otherwise than by finishing."""
    if statuses.nunique() == 1:
        return statuses.iloc[0]
    others = statuses[statuses != names.FINISHED].value_counts()
    return ", ".join(f"{count} of {len(statuses)} {what}" for what, count in others.items())


def _wavelet_scans(runs: list[Run], classes: NDArray) -> pd.DataFrame:
    scans = [run for run in runs if "stability" in run]
    rows = [
        (repeat, np.log10(scale), own, labels.max() + 1, stability, peak)
        + (variation_of_information(labels, classes),)
        for repeat, run in enumerate(scans)
        for scale, own, labels, stability, peak in zip(
            *(run[key] for key in ("scales", "own_range", "labels", "stability", "peak")),
            strict=True,
        )
    ]
    columns = ["repeat", "log10_scale", "own_range", "n_communities"]
    columns += ["stability", "stability_maximum", "vi"]
    table = pd.DataFrame(rows, columns=columns)
    peaks = table[table.stability_maximum.astype(bool)]
    return table.assign(
        best_scale=table.index.isin(table.groupby("repeat").vi.idxmin()),
        best_maximum=table.index.isin(peaks.groupby("repeat").vi.idxmin()),
    )
