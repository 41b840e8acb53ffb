"""The automatic choice of scales beside its peers and two controls, on graphs with known answers.

Scores are adjusted Rand indices. The known groups only score a result, after it has been chosen.
The labelled networks are read from the folder DYNORC_NETWORKS, by default ../shared/networks.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations
from statistics import fmean

import numpy as np
from scipy.sparse import csr_array

from benchmarks import controls, families, peers
from benchmarks.harness import Row, data_file, main
from benchmarks.large_graphs import SMALLER, Files, network_files, read
from dynorc.communities.scales import Scale, Scan
from dynorc.communities.scan import scan_communities
from dynorc.parallel import one_blas_thread
from scripts.baselines.contract import Labels
from scripts.baselines.scores import adjusted_rand

FIRST_SEED = 10_000  # the rule was made with lower seeds
OURS = ("exact", "sketch")
Method = Callable[[csr_array, int], list[Labels]]  # partitions, best first


def _scan(method: str, adjacency: csr_array, seed: int) -> Scan:
    return scan_communities(adjacency, method=method, seed=seed, jobs=1)


def _chosen(scales: Sequence[Scale]) -> list[Labels]:
    return [x.membership.astype(np.int64) for x in sorted(scales, key=lambda x: x.rank) if x.rank]


def _ours(method: str, adjacency: csr_array, seed: int) -> list[Labels]:
    return _chosen(_scan(method, adjacency, seed).scales)


def _control(stand_in: controls.StandIn, adjacency: csr_array, seed: int) -> list[Labels]:
    return _chosen(controls.controlled_scales(adjacency, stand_in, seed))


METHODS: dict[str, Method] = {
    "exact": partial(_ours, "exact"),
    "sketch": partial(_ours, "sketch"),
    "shuffled": partial(_control, controls.shuffled),
    "Jaccard": partial(_control, controls.jaccard),
    "Leiden": peers.leiden,
    "Infomap": partial(peers.baseline, "infomap"),
    "PyGenStability": peers.pygenstability,
}
_BETHE_HESSIAN = partial(peers.baseline, "bethe_hessian")


def _best(found: Sequence[Labels], truth: Labels) -> float:
    """To report no scale is to find one community, which scores 0."""
    return max((float(adjusted_rand(labels, truth)) for labels in found), default=0.0)


def _network(name: str) -> tuple[csr_array, Labels]:
    return read(Files(*map(data_file, network_files(name))))


def _real_rows(name: str, methods: Sequence[str]) -> Iterator[Row]:
    adjacency, truth = _network(name)
    scores: dict[str, dict[str, float]] = {"first": {}, "best of three": {}, "seconds": {}}
    for method in methods:
        began = time.process_time()
        found = METHODS[method](adjacency, FIRST_SEED)
        scores["seconds"][method] = time.process_time() - began
        scores["first"][method] = _best(found[:1], truth)
        scores["best of three"][method] = _best(found[:3], truth)
    return ({"graph": name, "score": score, **values} for score, values in scores.items())


def real() -> Iterator[Row]:
    """Ten labelled networks: the first choice, the best of the first three, and their means."""
    rows = []
    for name in SMALLER:
        for row in _real_rows(name, list(METHODS)):
            rows.append(row)
            yield row
    for score in ("first", "best of three"):
        means = {x: fmean(row[x] for row in rows if row["score"] == score) for x in METHODS}
        yield {"graph": "mean", "score": score, **means}


def facebook() -> Iterator[Row]:
    """A labelled network of 22,470 nodes, which only the sketch can scan."""
    return _real_rows("facebook_pages", ["sketch", "Leiden", "Infomap"])


def planted() -> Iterator[Row]:
    """Three graphs a family: the worst-recovered level, among as many first choices as levels."""
    for name, family in families.PLANTED.items():
        cases = [(families.drawn(family, seed), seed) for seed in _seeds(3)]
        row: dict[str, object] = {"graphs": name}
        for method in (*OURS, "shuffled", "Jaccard", "Leiden", "Infomap"):
            row[method] = fmean(
                min(_best(found[: len(levels)], level) for level in levels)
                for (adjacency, levels), seed in cases
                for found in [METHODS[method](adjacency, seed)]
            )
        yield row


def detection() -> Iterator[Row]:
    """Two blocks of 500 nodes with mean degree 3: the first choice, on twelve graphs a ratio."""
    methods = {name: METHODS[name] for name in OURS} | {"Bethe Hessian": _BETHE_HESSIAN}
    for ratio in (0.1, 0.16, 0.2):
        family = partial(families.sparse_blocks, ratio)
        cases = [(families.drawn(family, seed), seed) for seed in _seeds(12)]
        scores = {
            name: np.array([_best(method(x, seed)[:1], truth) for (x, (truth,)), seed in cases])
            for name, method in methods.items()
        }
        lead = scores["sketch"] - scores["Bethe Hessian"]
        yield {
            "ratio": ratio,
            **{name: values.mean() for name, values in scores.items()},
            "standard_error": lead.std(ddof=1) / np.sqrt(len(lead)),
        }


def unstructured() -> Iterator[Row]:
    """Of ten graphs without communities, how many get any scale, and how many a strong one."""
    for name, family in families.UNSTRUCTURED.items():
        row: dict[str, object] = {"graphs": name}
        for method in OURS:
            found = [_scan(method, families.drawn(family, x)[0], x).robust for x in _seeds(10)]
            row[f"{method}_any"] = sum(map(bool, found))
            row[f"{method}_strong"] = sum(any(x.strong for x in scales) for scales in found)
        yield row


def seeds() -> Iterator[Row]:
    """Five seeds on one graph: strong first choices, and the least index between two of them."""
    clear = ("8 blocks in 4", "4 blocks in 2", "LFR, mixing 0.3", "log-normal weights")
    graphs = {name: families.drawn(families.PLANTED[name], FIRST_SEED)[0] for name in clear}
    graphs |= {name: _network(name)[0] for name in ("football", "school", "polblogs")}
    for name, adjacency in graphs.items():
        row: dict[str, object] = {"graph": name}
        for method in OURS:
            scans = [_scan(method, adjacency, FIRST_SEED)]
            # Exact curvature does not depend on the seed, so it is computed once.
            again = scans[0].curvature if method == "exact" else adjacency
            scans += [scan_communities(again, method=method, seed=x, jobs=1) for x in _seeds(5)[1:]]
            firsts = [scan.robust[0] for scan in scans]
            row[f"{method}_strong"] = sum(scale.strong for scale in firsts)
            row[f"{method}_agreement"] = min(
                adjusted_rand(*(x.membership for x in pair)) for pair in combinations(firsts, 2)
            )
        yield row


def _seeds(count: int) -> range:
    return range(FIRST_SEED, FIRST_SEED + count)


if __name__ == "__main__":
    with one_blas_thread():
        main(real, facebook, planted, detection, unstructured, seeds)
