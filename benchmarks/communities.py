"""The automatic scan beside its peers and its control, on graphs with known answers.

Scores are adjusted Rand indices. The known groups only score a result, after it has been chosen.
The labelled networks are read from the folder DYNORC_NETWORKS, by default ../shared/networks.
"""

import ast
import os
import time
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array
from scipy.stats import gmean, sem
from sklearn.metrics import roc_auc_score

from benchmarks import families, peers
from benchmarks.harness import Row, data_file, main
from benchmarks.large import million, release, scans, threads
from benchmarks.large_graphs import NETWORKS, read, recorded_files
from dynorc.communities.compare import majority
from dynorc.graph import Floats
from dynorc.parallel import one_blas_thread
from scripts.common.methods.contract import Labels
from scripts.common.methods.scores import adjusted_rand

FIRST_SEED = 10_000  # the rule was made with lower seeds
MANY_SMALL_GROUPS = ("email", "faces", "airports", "yeast_collins", "olympics")
Networks = Mapping[str, tuple[csr_array, Labels]]


def real() -> Iterator[Row]:
    """Thirty labelled networks, three seeds each. Seconds are a geometric mean."""
    return _compared(
        _thirty(), peers.METHODS | {"Infomap, multilevel": peers.multilevel_infomap}, 3
    )


def slow_peers() -> Iterator[Row]:
    """The networks of under 10,000 edges, one seed each. graph-tool needs DYNORC_GRAPH_TOOL."""
    networks = {name: case for name, case in _thirty().items() if case[0].nnz < 20_000}
    methods = {"dynorc": peers.METHODS["dynorc"], "PyGenStability": peers.pygenstability}
    nested = {"graph-tool, nested": peers.nested_block_model} if peers.GRAPH_TOOL else {}
    return _compared(networks, methods | nested, 1)


def confidence() -> Iterator[Row]:
    """The AUC with which a low confidence tells the nodes outside their community's main class."""
    areas = []
    for adjacency, truth in _thirty().values():
        for seed in _seeds(3):
            first = peers.scan(adjacency, seed).robust[0]
            placed = majority(first.membership, truth.astype(np.int32))[first.membership] == truth
            if not placed.all():
                areas.append(roc_auc_score(placed, first.confidence))
    yield {"auc": np.mean(areas)}


def neurons() -> Iterator[Row]:
    """The paper's neurons against their 118 classes, over three seeds. It needs DYNORC_DATA."""
    import networkx as nx

    from scripts.common.graphs import neurons as data

    (table,) = Path(os.environ.get("DYNORC_DATA", "../shared/data")).glob("*.xlsx")
    found = data.read_neurons(data_file(table))
    graph = data.neuron_graph(data.informative_genes(found.expression, 0.9), 0.01)
    adjacency, truth = nx.to_scipy_sparse_array(graph), found.classes.factorize()[0]
    for name in ("dynorc", "no curvature"):
        first, _, five, _ = _scores(peers.METHODS[name], adjacency, truth, 3)
        yield {"method": name, "first": first, "best_of_five": five}


def planted() -> Iterator[Row]:
    """Twelve graphs a family: the worst-recovered level, among as many first choices as levels."""
    sparse = {f"sparse, ratio {x}": partial(families.sparse_blocks, x) for x in (0.1, 0.16, 0.2)}
    for name, family in (families.PLANTED | sparse).items():
        cases = [(*families.drawn(family, seed), seed) for seed in _seeds(12)]
        methods = dict(peers.METHODS)
        if name in sparse:
            methods["Bethe Hessian"] = partial(peers.baseline, "bethe_hessian")
        scores = {
            key: np.array([_recovered(method(x, seed), levels) for x, levels, seed in cases])
            for key, method in methods.items()
        }
        gain = scores["dynorc"] - scores["no curvature"]
        means = {key: values.mean() for key, values in scores.items()}
        yield {"graphs": name, **means, "gain": gain.mean(), "standard_error": sem(gain)}


def false_levels() -> Iterator[Row]:
    """Of twenty graphs, how many get a scale that is not planted, and how many a strong one."""
    for name, family in (families.UNSTRUCTURED | {"flat blocks": families.flat_blocks}).items():
        found = []
        for seed in _seeds(20):
            adjacency, levels = families.drawn(family, seed)
            scales = peers.scan(adjacency, seed, "auto").robust
            planted = {len(np.unique(level)) for level in levels}
            found.append([x.strong for x in scales if x.n_communities not in planted])
        yield {"graphs": name, "any": sum(map(bool, found)), "strong": sum(map(any, found))}


def size() -> Iterator[Row]:
    """The lines of the scan's package, and its tuned constants."""
    folder = Path("src/dynorc/communities")
    texts = {path.name: path.read_text(encoding="utf-8") for path in folder.glob("*.py")}
    constants = [x for x in ast.parse(texts["settings.py"]).body if isinstance(x, ast.Assign)]
    yield {"lines": sum(text.count("\n") for text in texts.values()), "constants": len(constants)}


def _compared(networks: Networks, methods: Mapping[str, peers.Method], seeds: int) -> Iterator[Row]:
    """`lead` is that of our first choice over the method's, with its error over the networks."""
    for method in methods.values():
        method(networks["football"][0], 0)  # imports and compilation are not timed
    # The methods take turns, so that a busy machine slows all alike.
    table = np.array(
        [[_scores(x, *case, seeds) for x in methods.values()] for case in networks.values()]
    )
    small = np.isin(list(networks), MANY_SMALL_GROUPS)
    for name, scores in zip(methods, table.transpose(1, 2, 0), strict=True):
        first, three, five, seconds = scores
        lead, later_lead = table[:, 0, 0] - first, table[:, 0, 2] - five
        yield {
            "method": name,
            "networks": len(networks),
            "first": first.mean(),
            "best_of_three": three.mean(),
            "best_of_five": five.mean(),
            "small_groups": first[small].mean(),
            "lead": lead.mean(),
            "standard_error": sem(lead),
            "lead_of_five": later_lead.mean(),
            "standard_error_of_five": sem(later_lead),
            "seconds": gmean(seconds),
        }


def _scores(method: peers.Method, adjacency: csr_array, truth: Labels, seeds: int) -> Floats:
    """The first choice, the best of three and of five, and the processor time."""
    rows = []
    for seed in _seeds(seeds):
        began = _processor_time()
        found = method(adjacency, seed)
        seconds = _processor_time() - began
        rows.append([*(_best(found[:count], truth) for count in (1, 3, 5)), seconds])
    return np.mean(rows, axis=0)


def _processor_time() -> float:
    return time.process_time() + sum(os.times()[2:4])  # with that of finished subprocesses


def _best(found: Sequence[Labels], truth: Labels) -> float:
    """To report no scale is to find one community, which scores 0."""
    return max((float(adjusted_rand(labels, truth)) for labels in found), default=0.0)


def _recovered(found: Sequence[Labels], levels: Sequence[Labels]) -> float:
    return min(_best(found[: len(levels)], level) for level in levels)


def _thirty() -> Networks:
    names = {path.name.partition(".")[0] for path in NETWORKS.glob("*.edges.csv.gz")}
    names = (names | {"football"}) - {"facebook_pages", "internet"}
    return {name: read(recorded_files(name)) for name in sorted(names)}


def _seeds(count: int) -> range:
    return range(FIRST_SEED, FIRST_SEED + count)


if __name__ == "__main__":
    with one_blas_thread():
        quality = (real, slow_peers, confidence, neurons, planted, false_levels)
        main(million, *quality, scans, threads, release, size)
