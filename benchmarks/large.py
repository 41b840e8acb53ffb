"""The sketch and its scan, from everyday networks to a million nodes, beside other methods.

Each ratio compares two measurements of one part. All the parts together take about an hour. The
labelled networks are read from the folder DYNORC_NETWORKS, by default ../shared/networks.
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from benchmarks import large_cases as cases
from benchmarks.harness import Row, data_file, main
from benchmarks.large_graphs import SMALLER, Files, lfr_files, network_files, read
from benchmarks.release import at_checkout, at_release
from scripts.provenance.measurements import FOLDER

EVERYDAY = ("pbmc", "cora", "polblogs")
LFR_NODES = (300, 1000, 3000, 10_000, 100_000)
LARGE, LARGEST = 100_000, 1_000_000
REAL = "facebook_pages"
PICTURE = Path("docs/large-graphs.png")
_SAMPLE = 200


def accuracy() -> Iterator[Row]:
    """The sketch against exact curvature: the worst of five raw times from 3 to 6 / gap."""
    return (at_checkout(_accuracy, name, read(_network(name))[0], _SAMPLE) for name in SMALLER)


def _accuracy(name: str, adjacency: Any, count: int) -> Row:
    from unittest import mock

    import numpy as np
    from scipy.stats import spearmanr

    from dynorc import edge_curvature
    from dynorc.curvature.sketch import calibration
    from dynorc.diffusion import spectral_gap
    from dynorc.graph import as_network

    times = np.geomspace(3, 6 / spectral_gap(as_network(adjacency)), 5)
    sketch = edge_curvature(adjacency, times, method="sketch", jobs=1)
    with mock.patch.object(calibration, "sample_shape", return_value=(0, 0)):  # as on large graphs
        unaided = edge_curvature(adjacency, times, method="sketch", jobs=1)
    sample = np.random.default_rng(1).choice(len(sketch.pairs), count, replace=False)
    exact = edge_curvature(adjacency, times, edges=[sketch.edges[k] for k in sample], jobs=1).kappa

    def median_error(kappa: Any) -> float:
        with np.errstate(divide="ignore"):  # the exact curvature of twins rounds to 1
            errors = np.abs(np.log((1 - kappa[:, sample]) / (1 - exact)))
        return float(np.median(errors, axis=1).max())

    correlations = [
        spearmanr(*both)[0] for both in zip(sketch.kappa[:, sample], exact, strict=True)
    ]
    return {
        "graph": name,
        "nodes": len(sketch.nodes),
        "edges": len(sketch.pairs),
        "rank_correlation": float(min(correlations)),
        "median_error": median_error(sketch.kappa),
        "reported_error": float(np.nanmax(np.asarray(sketch.typical_error))),
        "unaided_error": median_error(unaided.kappa),
    }


def everyday() -> Iterator[Row]:
    """The whole scan by sketch, against the exact scan of the first release."""
    for name in EVERYDAY:
        adjacency = read(_network(name))[0]
        new = at_checkout(_scan_seconds, adjacency, method="sketch")
        old = at_release(_scan_seconds, adjacency)
        yield {"graph": name, "release_seconds": old, "seconds": new, "ratio": old / new}


def _scan_seconds(adjacency: Any, **options: Any) -> float:
    import time

    import networkx as nx

    from dynorc import scan_communities

    # Between them, these load the kernels for unit and other lengths, and for both precisions.
    for small in (nx.ring_of_cliques(60, 5), nx.les_miserables_graph()):
        scan_communities(small, jobs=1, **options)
    began = time.process_time()
    scan_communities(adjacency, jobs=1, **options)
    return time.process_time() - began


def peers() -> Iterator[Row]:
    """Six methods on LFR graphs and a real one. The slow three stop at 30 s or 8 GB."""
    graphs = {f"LFR {nodes}": lfr_files(nodes) for nodes in LFR_NODES} | {REAL: _network(REAL)}
    sizes = {name: _edge_count(files) for name, files in graphs.items()}
    for method in cases.METHODS:
        stopped = False
        for name in sorted(graphs, key=sizes.__getitem__):
            row = {"method": method, "graph": name, "edges": sizes[name], "outcome": "not tried"}
            if not stopped:
                try:
                    row |= cases.run_case(method, graphs[name], limited=method in cases.LIMITED)
                    row["outcome"] = "finished"
                    del row["clock_seconds"]
                except cases.Stopped as reason:
                    row["outcome"], stopped = str(reason), str(reason).startswith("over")
            yield row


def million() -> Iterator[Row]:
    """`dynorc cluster --method sketch`, from the file to the picture, start-up included."""
    _cluster(lfr_files(LFR_NODES[1]))  # so that compilation is not timed
    large = _cluster(lfr_files(LARGE))
    yield large | {"ratio": 1.0}
    largest = _cluster(lfr_files(LARGEST))
    yield largest | {"ratio": largest["seconds"] / large["seconds"]}


def _cluster(files: Files) -> dict[str, Any]:
    import pandas as pd

    from scripts.baselines.scores import adjusted_rand

    with TemporaryDirectory() as folder:
        options = ["--out", folder, "--method", "sketch", "--jobs", "1"]
        usage = cases.watch([sys.executable, "-m", "dynorc", "cluster", str(files.edges), *options])
        found = pd.read_csv(Path(folder, "communities.csv"), index_col=0)
    known = pd.read_csv(files.labels, index_col="node")["label"].loc[found.index]
    first = found["scale_1"].to_numpy() if "scale_1" in found else np.zeros(len(found), int)
    return {
        "nodes": len(found),
        "edges": _edge_count(files),
        **usage._asdict(),
        "communities": len(np.unique(first)),
        "rand_index": adjusted_rand(first, known.to_numpy()),
    }


def threads() -> Iterator[Row]:
    """Two threads against one, by the clock, on 100,000 nodes. It needs idle cores."""
    for work in (cases.CURVATURE_ALONE, cases.SKETCH):
        one, two = (cases.run_case(work, lfr_files(LARGE), jobs=n)["clock_seconds"] for n in (1, 2))
        yield {"work": work, "one_thread": one, "two_threads": two, "ratio": one / two}


def targets() -> Iterator[Row]:
    """Each target beside what the saved tables of the other parts hold. Also draws the plot."""
    import pandas as pd

    from benchmarks.large_plot import draw

    paths = {part.__name__: FOLDER / f"large_{part.__name__}.csv" for part in PARTS}
    paths["real"] = FOLDER / "communities_real.csv"
    tables = {name: pd.read_csv(data_file(path)) for name, path in paths.items() if path.is_file()}
    if "peers" in tables:
        draw(tables["peers"], tables.get("million"), PICTURE)

    def large(table: Any, method: str = cases.SKETCH) -> Any:
        return table.set_index(["graph", "method"]).loc[f"LFR {LARGE}", method]

    def over_infomap(table: Any) -> float:
        return large(table).seconds / large(table, "Infomap").seconds

    def index_lost(table: Any) -> float:
        return table.set_index(["graph", "score"]).eval("exact - sketch")["mean", "first"]

    least, most = "at least", "at most"
    wanted: list[tuple[str, str, Any, str, float]] = [
        ("accuracy", "rank correlation with exact", lambda x: x.rank_correlation.min(), least, 0.9),
        ("accuracy", "median error in log(1 - kappa)", lambda x: x.median_error.max(), most, 0.15),
        ("everyday", "times faster than the first release", lambda x: x.ratio.min(), least, 30),
        ("real", "mean index, exact less sketch", index_lost, most, 0.02),
        ("peers", "100,000 nodes: index", lambda x: large(x).rand_index, least, 0.98),
        ("peers", "100,000 nodes: time over Infomap's", over_infomap, most, 1),
        ("peers", "100,000 nodes: GB", lambda x: large(x).gigabytes, most, 2),
        ("million", "1,000,000 nodes: index", lambda x: x.rand_index.iloc[-1], least, 0.98),
        ("million", "1,000,000 nodes: time over 100,000's", lambda x: x.ratio.iloc[-1], most, 15),
        ("million", "1,000,000 nodes: GB", lambda x: x.gigabytes.iloc[-1], most, 12),
        ("threads", "scan, two threads against one", lambda x: x.ratio.iloc[-1], least, 1.7),
    ]
    for part, work, figure, side, bound in wanted:
        value = float(figure(tables[part])) if part in tables else np.nan
        met = value >= bound if side == least else value <= bound
        verdict = "not measured" if np.isnan(value) else "met" if met else "missed"
        yield {"work": work, "target": f"{side} {bound:g}", "measured": value, "verdict": verdict}


def _network(name: str) -> Files:
    return Files(*map(data_file, network_files(name)))


def _edge_count(files: Files) -> int:
    import pandas as pd

    with pd.read_csv(files.edges, usecols=[0], chunksize=2**18) as chunks:
        return sum(map(len, chunks))


PARTS = (accuracy, everyday, peers, million, threads)

if __name__ == "__main__":
    from benchmarks.communities import real

    main(*PARTS, real, targets)
