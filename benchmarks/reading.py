"""Reading ten times the edges should take about ten times as long.

Run: python benchmarks/reading.py [--edges 100000] [--formats csv gml ...]
"""

import argparse
import gc
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import networkx as nx
import numpy as np

import dynorc

Reader = Callable[[Path], nx.Graph]

# For each format: the text before the nodes, one node, the text between, one edge, and the end.
TEMPLATES = {
    "csv": ("source,target,weight\n", "", "", "n{},n{},{}\n", ""),
    "spaces": ("# edges\n", "", "", "{} {} {}\n", ""),
    "gml": ("graph [\n", "node [ id {} ]\n", "", "edge [ source {} target {} weight {} ]\n", "]"),
    "graphml": (
        '<graphml><key id="w" for="edge" attr.name="weight"/><graph>\n',
        '<node id="{}"/>\n',
        "",
        '<edge source="{}" target="{}"><data key="w">{}</data></edge>\n',
        "</graph></graphml>",
    ),
    "pajek": ("*Vertices {nodes}\n", '{0} "n{0}"\n', "*Edges\n", "{} {} {}\n", ""),
    "mtx": (
        "%%MatrixMarket matrix coordinate real general\n{nodes} {nodes} {edges}\n",
        *("", "", "{} {} {}\n", ""),
    ),
}


def write(path: Path, file_format: str, edges: int) -> None:
    """A random weighted graph of mean degree 10, with its edges in random order."""
    rng, nodes = np.random.default_rng(0), edges // 5
    sources, steps = np.divmod(rng.choice(nodes * (nodes // 3), edges, replace=False), nodes // 3)
    targets = (sources + steps + 1) % nodes
    rows = zip(sources + 1, targets + 1, rng.uniform(1, 9, edges).round(4), strict=True)
    start, node, middle, edge, end = TEMPLATES[file_format]
    with path.open("w", encoding="utf-8") as stream:
        stream.write(start.format(nodes=nodes, edges=edges))
        stream.writelines([*map(node.format, range(1, nodes + 1)), middle])
        stream.writelines(edge.format(*row) for row in rows)
        stream.write(end)


def seconds(reader: Reader, path: Path, edges: int) -> float:
    gc.collect()
    start = time.process_time()
    graph = reader(path)
    elapsed = time.process_time() - start
    if graph.number_of_edges() != edges:
        raise SystemExit(f"read {graph}, but wrote {edges} edges")
    return elapsed


def table_row(label: str, reader: Reader, file_format: str, edges: int) -> str:
    """The two sizes take turns, so that a drift in the machine's speed reaches both."""
    with tempfile.TemporaryDirectory() as folder:
        files = {size: Path(folder) / str(size) for size in (edges, 10 * edges)}
        for size, path in files.items():
            write(path, file_format, size)
        rounds = [[seconds(reader, path, size) for size, path in files.items()] for _ in range(3)]
    small, large = np.median(rounds, axis=0)
    return f"| {label} | {small:.2f} s | {large:.1f} s | {large / small:.1f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=100_000, help="in the smaller file")
    parser.add_argument("--formats", nargs="+", choices=TEMPLATES, default=list(TEMPLATES))
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", dynorc.DynorcWarning)
    print(f"| format | {arguments.edges:,} edges | {10 * arguments.edges:,} edges | ratio |")
    print("|---|---|---|---|")
    for file_format in arguments.formats:
        print(table_row(file_format, dynorc.read_graph, file_format, arguments.edges), flush=True)
    print(table_row("spaces, by networkx", nx.read_weighted_edgelist, "spaces", arguments.edges))


if __name__ == "__main__":
    main()
