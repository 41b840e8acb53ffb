"""Supplementary Figure 3 and control 3: how far each method's partition is from the classes."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from scripts.common import method_names as names
from scripts.common.graphs.neurons import identical_profiles
from scripts.common.job import Job
from scripts.common.methods.catalogue import title
from scripts.common.methods.scores import adjusted_rand, variation_of_information
from scripts.common.raw import load_raw
from scripts.common.scan_record import ScanRecord
from scripts.common.tidy import read_table, write_table

Run = dict[str, Any]  # method, choice, status, and the candidate partitions as `labels`

_SCANS = {
    "geometric": names.GEOMETRIC,
    "default_lengths": names.DEFAULT_LENGTHS,
    "markov": names.MARKOV,
}
_WAVELETS = {
    "all": names.WAVELETS,
    "peaks": names.WAVELET_PEAKS,
    "own_range": names.WAVELET_OWN_RANGE,
}


def figure_s3a(job: Job) -> None:
    """The paper's methods. Any other baseline is a control, so that no verdict rests on it."""
    write_table(_scores(job, [*_scans(job), *_baselines(job), *_wavelets(job)]), job.outputs.a)


def figure_s3b(job: Job) -> None:
    write_table(_wavelet_scans(_stored(job.inputs.wavelets), _classes(job)), job.outputs.b)


def control_3(job: Job) -> None:
    runs = [*_scans(job), *_baselines(job), *_linkages(job), *_simple_groupings(job)]
    write_table(_scores(job, runs), job.outputs.control)


def _classes(job: Job) -> NDArray:
    return read_table(job.inputs.classes).neuron_class.factorize()[0]


def _scores(job: Job, runs: list[Run]) -> pd.DataFrame:
    classes = _classes(job)
    return (
        pd.DataFrame([score(run, classes) for run in runs])
        .groupby(["method", "choice"], sort=False)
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
        if key not in job.inputs:
            continue
        scan = ScanRecord.load(job.inputs[key])
        longest = scan.stable_scales(**job.params.stable_scales)[:1]
        yield _run(method, names.CHOSEN, [scan.labels[plateau.centre] for plateau in longest])
        yield _run(method, names.HINDSIGHT, scan.labels)


def _stored(path: Path) -> list[Run]:
    stored = load_raw(path)
    return [run | {"labels": stored[f"labels_{number}"]} for number, run in enumerate(stored.runs)]


def _baselines(job: Job) -> Iterator[Run]:
    for run in (run for path in job.inputs.baselines for run in _stored(path)):
        told = names.TOLD if run["choice"] == names.HINDSIGHT else ""
        yield run | {"method": title(run["baseline"], run["variant"]) + told}


def _wavelets(job: Job) -> list[Run]:
    return [run | {"method": _WAVELETS[run["among"]]} for run in _stored(job.inputs.wavelets)]


def _linkages(job: Job) -> Iterator[Run]:
    for run in _stored(job.inputs.linkages):
        yield run | {"method": f"{run['link'].capitalize()} linkage"}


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
