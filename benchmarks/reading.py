"""Reading ten times the edges should take about ten times as long.

Run: python benchmarks/reading.py [--edges 100000] [--formats csv gml ...]
"""

import argparse
import gc
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np

import dynorc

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


def seconds(file_format: str, edges: int, repeats: int) -> float:
    """The median processor time of `read_graph`."""
    timings = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "graph"
        write(path, file_format, edges)
        for _ in range(repeats):
            gc.collect()
            start = time.process_time()
            graph = dynorc.read_graph(path)
            timings.append(time.process_time() - start)
            if graph.number_of_edges() != edges:
                raise SystemExit(f"{file_format}: read {graph}, but wrote {edges} edges")
            del graph
    return float(np.median(timings))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=100_000, help="in the smaller file")
    parser.add_argument("--formats", nargs="+", choices=TEMPLATES, default=list(TEMPLATES))
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", dynorc.DynorcWarning)
    print(f"| format | {arguments.edges:,} edges | {10 * arguments.edges:,} edges | ratio |")
    print("|---|---|---|---|")
    for file_format in arguments.formats:
        small = seconds(file_format, arguments.edges, 3)
        large = seconds(file_format, 10 * arguments.edges, 1)
        print(
            f"| {file_format} | {small:.2f} s | {large:.1f} s | {large / small:.1f} |", flush=True
        )


if __name__ == "__main__":
    main()
