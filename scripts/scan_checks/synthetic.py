"""The automatic scan on generated graphs. The planted levels only score a result."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from dynorc import scan_communities
from scripts.common.conditions import job_seed
from scripts.common.job import Job, JobError
from scripts.common.methods.contract import Labels
from scripts.common.methods.fair_run import adapter
from scripts.common.methods.scores import adjusted_rand
from scripts.common.tidy import write_table
from scripts.figure_real_networks.scans import chosen, no_curvature
from scripts.scan_checks import families


def scan_checks_planted(job: Job) -> None:
    """`gain` is that of the scan over its control, and `strong` a share of the first choices."""
    rows = []
    for row, adjacency, levels in _graphs(job, families.PLANTED):
        seed = row["seed"]
        scan = scan_communities(adjacency, method="sketch", seed=seed, jobs=job.threads)
        found = {
            "scan": chosen(scan),
            "no_curvature": no_curvature(adjacency, seed),
            "leiden": adapter("leiden")(adjacency, seed),
            "infomap": adapter("infomap")(adjacency, seed),
        }
        if row["family"] in families.SPARSE:
            found["bethe_hessian"] = adapter("bethe_hessian")(adjacency, seed, clusters=2)
        row["strong"] = any(scale.strong for scale in scan.robust[:1])
        rows.append(row | {key: recovered(labels, levels) for key, labels in found.items()})
    runs = pd.DataFrame(rows)
    by_family = (
        runs.drop(columns="seed").eval("gain = scan - no_curvature").groupby("family", sort=False)
    )
    summary = by_family.mean().assign(standard_error=by_family["gain"].sem())
    _write(job, runs, summary)


def scan_checks_unplanted(job: Job) -> None:
    """How many graphs get a scale that is not planted, and how many a strong one."""
    rows = []
    for row, adjacency, levels in _graphs(job, families.UNPLANTED):
        scales = scan_communities(adjacency, seed=row["seed"], jobs=job.threads).robust
        false = [x for x in scales if not is_planted(x.membership, levels, job.params.match)]
        rows.append(row | {"any": len(false), "strong": sum(x.strong for x in false)})
    runs = pd.DataFrame(rows)
    _write(job, runs, runs[["any", "strong"]].gt(0).groupby(runs["family"], sort=False).sum())


def recovered(found: Labels, levels: Sequence[Labels]) -> float:
    """The adjusted Rand index of the worst-found level, among as many first choices as levels."""
    choices = np.atleast_2d(found)[: len(levels)]
    return min(max(adjusted_rand(labels, level) for labels in choices) for level in levels)


def is_planted(labels: Any, levels: Sequence[Labels], match: float) -> bool:
    """The index alone would pass a level with two of its many groups merged."""
    alike = (level for level in levels if len(set(level)) == len(set(labels)))
    return any(adjusted_rand(labels, level) >= match for level in alike)


def _graphs(
    job: Job, known: Mapping[str, families.Family]
) -> Iterator[tuple[dict[str, Any], csr_array, list[Labels]]]:
    """Each graph with its planted levels, after the family and the seed that draw it again."""
    names = job.params.families or known
    if unknown := [name for name in names if name not in known]:
        raise JobError(f"there is no family '{unknown[0]}'. Known: {'; '.join(known)}.")
    for name in names:
        for number in range(job.params.deep_graphs if name in families.DEEP else job.params.graphs):
            seed = job_seed(job.seed, f"{name} {number}")
            yield {"family": name, "seed": seed}, *families.drawn(known[name], seed)


def _write(job: Job, runs: pd.DataFrame, summary: pd.DataFrame) -> None:
    summary.insert(0, "graphs", runs["family"].value_counts())
    write_table(summary.reset_index().round(4), job.outputs.summary)
    write_table(runs.round(4), job.outputs.runs)
