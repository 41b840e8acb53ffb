"""The tables of the user's network: curvature, scales, partitions, and their agreement."""

from itertools import product
from typing import Any, NamedTuple, cast

import numpy as np
import pandas as pd

from dynorc import Curvature, Scan, load
from dynorc.drawing.layout import layout
from dynorc.graph import Floats, Indices
from dynorc.io.formulas import guarded_text
from dynorc.messages import name_texts
from scripts.common.job import Job
from scripts.common.method_names import FINISHED, NO_SCALE
from scripts.common.methods.catalogue import title
from scripts.common.methods.scores import adjusted_rand
from scripts.common.raw import load_raw
from scripts.common.tidy import write_table


class Result(NamedTuple):
    method: str
    ours: bool
    status: str
    detail: str
    labels: Indices | None


def tabulate_own_network(job: Job) -> None:
    scan = cast(Scan, load(job.inputs.scan))
    curvature = scan.curvature
    results = [*_our_results(scan, job.params.scales), *_baseline_results(job)]
    found = {result.method: result.labels for result in results if result.labels is not None}
    known = load_raw(job.inputs.labels).labels if "labels" in job.inputs else None
    names = np.array([guarded_text(text) for text in name_texts(curvature.nodes)], object)

    first = scan.robust[0] if scan.robust else None
    groups = first.membership if first else np.zeros(len(names), np.int32)
    time = first.time if first else curvature.times[len(curvature.times) // 2]
    x, y = layout(len(names), curvature.pairs, [groups]).T
    tables = {
        "curvature": _curvature(curvature, names),
        "scales": scan.to_frame(),
        "partitions": pd.DataFrame({"node": names, **found}),
        "methods": pd.DataFrame(_method_row(result, known) for result in results),
        "agreement": pd.DataFrame(
            [(a, b, adjusted_rand(found[a], found[b])) for a, b in product(found, repeat=2)],
            columns=["method", "other", "ari"],
        ),
        "spread": _spread(curvature, groups),
        "nodes": pd.DataFrame({"x": x, "y": y, "community": groups}),
        "edges": _edges(curvature, time),
    }
    for name, table in tables.items():
        write_table(table, job.outputs[name], digits=9 if name == "curvature" else 5)


def _our_results(scan: Scan, most: int) -> list[Result]:
    if not scan.robust:
        return [Result("dynorc", True, NO_SCALE, scan.reason, None)]
    return [
        Result(
            f"dynorc, scale {scale.rank}",
            True,
            FINISHED,
            "strong" if scale.strong else "weak",
            scale.membership,
        )
        for scale in scan.robust[:most]
    ]


def _baseline_results(job: Job) -> list[Result]:
    stored = zip(job.params.baselines, map(load_raw, job.inputs.baselines), strict=True)
    return [
        Result(title(name), False, raw.status, raw.detail, raw.get("labels"))
        for name, raw in stored
    ]


def _method_row(result: Result, known: Indices | None) -> dict[str, Any]:
    row: dict[str, Any] = result._asdict() | {"n_communities": np.nan}
    labels = result.labels
    del row["labels"]
    if labels is not None:
        row["n_communities"] = len(np.unique(labels))
    if known is not None:
        labelled = known >= 0
        row["n_labels"] = known.max() + 1
        row["ari"] = np.nan if labels is None else adjusted_rand(labels[labelled], known[labelled])
    return row


def _curvature(curvature: Curvature, names: np.ndarray) -> pd.DataFrame:
    sources, targets = names[np.tile(curvature.pairs.T, len(curvature.times))]
    table = curvature.to_frame().assign(source=sources, target=targets)
    table["error"] += 5e-9 * np.maximum(1, table["kappa"].abs())  # kappa is written to nine digits
    return table


def _spread(curvature: Curvature, groups: Indices) -> pd.DataFrame:
    """The percentiles of the curvature inside and between the communities of the first choice."""
    sources, targets = groups[curvature.pairs.T]
    kinds = {"inside communities": sources == targets, "between communities": sources != targets}
    if not groups.any():
        kinds = {"all edges": sources == targets}

    def percentiles(kind: str, kappa: Floats) -> pd.DataFrame:
        low, median, high = np.percentile(kappa, (10, 50, 90), axis=1)
        about = {"edges": kind, "time": curvature.times}
        return pd.DataFrame(about | {"p10": low, "median": median, "p90": high})

    return pd.concat(
        percentiles(kind, curvature.kappa[:, edges]) for kind, edges in kinds.items() if edges.any()
    )


def _edges(curvature: Curvature, time: float) -> pd.DataFrame:
    """The ends are rows of the table of nodes."""
    row = np.abs(curvature.times - time).argmin()
    sources, targets = curvature.pairs.T
    values = {"time": curvature.times[row], "kappa": curvature.kappa[row]}
    return pd.DataFrame({"source": sources, "target": targets, **values})
