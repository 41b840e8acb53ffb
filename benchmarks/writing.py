"""Time the files and the picture that the command writes, on a made-up scan."""

import tempfile
import time
from collections.abc import Iterator

import numpy as np

from benchmarks.harness import Row, main
from dynorc.cli.curvature_command import write_curvature
from dynorc.cli.export import FILES, Export
from dynorc.communities.scales import Scale, Scan
from dynorc.curvature.result import Curvature
from dynorc.explore.findings import Findings
from dynorc.graph import Network, Weighting

_TIMES = np.geomspace(1, 50, 8)


def files(n_nodes: int = 100_000) -> Iterator[Row]:
    """Each output for a sketch at eight times, with mean degree 15 and three chosen scales."""
    scan = made_up_scan(n_nodes)
    export = Export(Findings(scan))
    outputs = FILES | {"CSV of dynorc curvature": lambda _, to: write_curvature(to, scan.curvature)}
    for name, write in outputs.items():
        with tempfile.TemporaryFile() as stream:
            start = time.process_time()
            write(export, stream)
            seconds = time.process_time() - start
            yield {"output": name, "seconds": seconds, "megabytes": stream.tell() / 1e6}


def made_up_scan(n_nodes: int) -> Scan:
    """Nested blocks, with random curvatures that rise later on the edges of larger blocks."""
    random, n_edges = np.random.default_rng(0), 15 * n_nodes // 2
    sizes = [50, n_nodes // 20, n_nodes // 4]
    tails = random.integers(n_nodes, size=n_edges)
    block = random.choice([*sizes, n_nodes], n_edges, p=[0.6, 0.25, 0.1, 0.05])
    heads = tails // block * block + (tails + random.integers(1, block)) % block
    shuffled = random.permutation(n_nodes).astype(np.int32)
    edges, ones = shuffled[np.column_stack([tails, heads])], np.ones(n_edges)
    nodes = tuple(map(str, range(n_nodes)))
    kappa = 1 - np.exp(-_TIMES[:, None] / (np.log(block) * random.lognormal(0, 0.2, n_edges)))
    curvature = Curvature(
        network=Network(nodes, edges, ones, ones, ones, Weighting(None)),
        pairs=edges,
        times=_TIMES,
        kappa=kappa,
        error=np.broadcast_to(np.inf, kappa.shape),
        time_unit="raw",
        spectral_gap=np.nan,
        method="sketch",
        options={},
    )
    unmeasured = dict.fromkeys(["kappa0", "quality", "vi", "evidence", "persistence"], np.nan)
    scales = [
        Scale(
            time=float(_TIMES[2 * rank]),
            kappa0_rule="made up",
            n_communities=n_nodes // size,
            rank=rank,
            reason="made up",
            stability=1.0,
            strong=True,
            nodes=nodes,
            membership=(np.argsort(shuffled) // size).astype(np.int32),
            **unmeasured,
        )
        for rank, size in enumerate(sizes, 1)
    ]
    return Scan(scales, 1 - np.eye(len(scales)), "made up", curvature, {})


if __name__ == "__main__":
    main(files)
