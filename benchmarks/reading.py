"""How long an input takes to become a network that is ready for computing, and in what memory.

Run: python -m benchmarks.reading [million_edges] [million_nodes]
"""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.harness import Row, main
from benchmarks.release import at_checkout

# The header and one edge of each kind of file.
LAYOUTS = {
    "CSV, named nodes": ("source,target,weight\n", "n{},n{},{}\n"),
    "spaces, numbered nodes": ("# edges\n", "{} {} {}\n"),
}


def write(path: Path, layout: str, edges: int) -> None:
    """A random weighted graph of mean degree 15, with its edges in random order."""
    rng, nodes = np.random.default_rng(0), edges * 2 // 15
    header, line = LAYOUTS[layout]
    codes = rng.choice(nodes * (nodes // 3), edges, replace=False)
    with path.open("w", encoding="utf-8") as stream:
        stream.write(header)
        for block in np.array_split(codes, 100):
            sources, steps = np.divmod(block, nodes // 3)
            weights = rng.uniform(1, 9, len(block)).round(4)
            columns = sources, (sources + steps + 1) % nodes, weights
            stream.writelines(map(line.format, *(column.tolist() for column in columns)))


def timed(path: Path, form: str) -> Row:
    import resource
    import sys
    import time

    import pandas as pd
    from scipy import sparse

    from dynorc.graph import as_network
    from dynorc.io.options import Options
    from dynorc.io.reader import read

    graph = None
    if form != "file":
        graph = pd.read_csv(path, sep=" ", comment="#", names=["source", "target", "weight"])
    if graph is not None and form == "sparse matrix":
        size = graph[["source", "target"]].max(axis=None) + 1
        half = sparse.csr_array((graph.weight, (graph.source, graph.target)), shape=(size, size))
        graph = half + half.T
    start = time.process_time()
    network = read(path, Options()).network() if graph is None else as_network(graph)
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak *= 1 if sys.platform == "darwin" else 1024
    return {"edges": len(network.edges), "seconds": seconds, "peak_gb": peak / 1e9}


def million_edges() -> Iterator[Row]:
    """Two kinds of file, a DataFrame and a sparse matrix."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "edges")
        for layout in LAYOUTS:
            write(path, layout, 1_000_000)
            yield {"input": layout, **at_checkout(timed, path, "file")}
        for form in ("DataFrame", "sparse matrix"):
            yield {"input": form, **at_checkout(timed, path, form)}


def million_nodes() -> Iterator[Row]:
    """A CSV file of 7.5 million edges."""
    with TemporaryDirectory() as folder:
        path, layout = Path(folder, "edges"), "CSV, named nodes"
        write(path, layout, 7_500_000)
        yield {"input": layout, **at_checkout(timed, path, "file")}


if __name__ == "__main__":
    main(million_edges, million_nodes)
