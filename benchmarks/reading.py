"""How long a file takes to become a network that is ready for computing, and in what memory.

Run: python -m benchmarks.reading
"""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.harness import Row, main
from benchmarks.release import at_checkout


def write_edges(path: Path, edges: int) -> None:
    """A random weighted graph of mean degree 15, with named nodes and its edges in random order."""
    rng, nodes = np.random.default_rng(0), edges * 2 // 15
    sources, steps = np.divmod(rng.choice(nodes * (nodes // 3), edges, replace=False), nodes // 3)
    columns = sources, (sources + steps + 1) % nodes, rng.uniform(1, 9, edges).round(4)
    with path.open("w", encoding="utf-8") as stream:
        stream.writelines(map("n{},n{},{}\n".format, *(column.tolist() for column in columns)))


def write_correlations(path: Path, nodes: int) -> None:
    """A labelled matrix with every digit, as pandas writes it."""
    matrix = np.atleast_2d(np.corrcoef(np.random.default_rng(0).normal(size=(nodes, 200))))
    with path.open("w", encoding="utf-8") as stream:
        stream.write("".join(f",n{node}" for node in range(nodes)) + "\n")
        for node, row in enumerate(matrix):
            stream.write(f"n{node},{','.join(map(repr, row.tolist()))}\n")


def timed(path: Path, reader: str) -> Row:
    import resource
    import sys
    import time

    import networkx as nx

    from dynorc.io.options import Options
    from dynorc.io.reader import read

    start = time.process_time()
    if reader == "networkx":
        graph = nx.read_weighted_edgelist(path, delimiter=",")
    else:
        graph = read(path, Options(sparsify=reader.endswith("--sparsify") or None)).network()
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak *= 1 if sys.platform == "darwin" else 1024
    return {"reader": reader, "edges": len(graph.edges), "seconds": seconds, "peak_gb": peak / 1e9}


def files() -> Iterator[Row]:
    """A CSV file of a million edges, and one of the correlations between 3,000 nodes."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "network.csv")
        write_edges(path, 1_000_000)
        for reader in ("dynorc", "networkx"):
            yield {"file": "edge list", **at_checkout(timed, path, reader)}
        write_correlations(path, 3000)
        yield {"file": "3,000 by 3,000 matrix", **at_checkout(timed, path, "dynorc --sparsify")}


if __name__ == "__main__":
    main(files)
