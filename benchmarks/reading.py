"""How long a file takes to become a network that is ready for computing, and in what memory.

Run: python -m benchmarks.reading
"""

import resource
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from benchmarks.harness import Row, main

LAYOUTS = {"numbered nodes": "{},{}\n", "named nodes, weights": "n{},n{},{}\n"}


def write_edges(path: Path, nodes: int, layout: str) -> None:
    """A random graph of mean degree 15, with its edges in random order."""
    rng, edges = np.random.default_rng(0), nodes * 15 // 2
    sources, steps = np.divmod(rng.choice(nodes * (nodes // 3), edges, replace=False), nodes // 3)
    columns = sources, (sources + steps + 1) % nodes, rng.uniform(1, 9, edges).round(4)
    with path.open("w", encoding="utf-8") as stream:
        stream.writelines(map(layout.format, *(column.tolist() for column in columns)))


def write_correlations(path: Path, nodes: int) -> None:
    """A labelled matrix with every digit, as pandas writes it."""
    matrix = np.atleast_2d(np.corrcoef(np.random.default_rng(0).normal(size=(nodes, 200))))
    with path.open("w", encoding="utf-8") as stream:
        stream.write("".join(f",n{node}" for node in range(nodes)) + "\n")
        for node, row in enumerate(matrix):
            stream.write(f"n{node},{','.join(map(repr, row.tolist()))}\n")


def timed(path: Path, reader: str, repeats: int) -> Row:
    """The least processor time of a few readings, and the peak memory of the process."""
    import networkx as nx
    import pandas as pd

    from dynorc.io.options import Options
    from dynorc.io.reader import read

    def count_edges() -> int:
        if reader == "pandas":
            ends = pd.read_csv(path, header=None).iloc[:, :2].to_numpy()
            return len(pd.factorize(ends.ravel())[0]) // 2
        if reader == "networkx":
            return len(nx.read_weighted_edgelist(path, delimiter=",").edges)
        return len(read(path, Options(sparsify="--sparsify" in reader or None)).network().edges)

    seconds = []
    for _ in range(repeats):
        start, edges = time.process_time(), count_edges()
        seconds.append(time.process_time() - start)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak *= 1 if sys.platform == "darwin" else 1024
    return {"reader": reader, "edges": edges, "seconds": min(seconds), "peak_gb": peak / 1e9}


def alone(function: Callable[..., Any], *arguments: Any) -> Any:
    """In a new process, whose peak memory is then the function's."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def files() -> Iterator[Row]:
    """Edge lists of 100,000 and a million nodes, and the correlations between 3,000 nodes."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "network.csv")
        for nodes in (100_000, 1_000_000):
            for name, layout in LAYOUTS.items():
                alone(write_edges, path, nodes, layout)
                repeats = 5 if nodes < 1_000_000 else 2
                rows = [alone(timed, path, reader, repeats) for reader in ("pandas", "dynorc")]
                if nodes < 1_000_000:
                    rows.append(alone(timed, path, "networkx", 1))
                for row in rows:
                    yield {"file": name, **row, "over_pandas": row["seconds"] / rows[0]["seconds"]}
        alone(write_correlations, path, 3000)
        yield {"file": "3,000 by 3,000 matrix", **alone(timed, path, "dynorc --sparsify", 1)}


if __name__ == "__main__":
    main(files)
