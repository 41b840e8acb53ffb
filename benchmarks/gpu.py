"""Time Sinkhorn's method on a GPU, beside itself and the exact method on all of the processor.

It needs a GPU, and PyTorch with CUDA, which `make install` does not install.
"""

import time
from collections.abc import Iterator
from typing import Any

import numpy as np
import torch

from benchmarks.harness import Row, main
from dynorc import edge_curvature
from dynorc.graph import Floats
from scripts.common.graphs.generators import block_model, largest_component

_TIMES = (0.3, 1, 3)
_SINKHORN = {"method": "sinkhorn", "regularization": 0.2}


def sinkhorn() -> Iterator[Row]:
    """Every edge of four blocks with a mean degree of 10, at three times, by the wall clock."""
    like = torch.zeros(1, dtype=torch.float64, device="cuda")
    for options in ({}, _SINKHORN, _SINKHORN | {"like": like}):  # compiles, and starts the GPU
        _timed(_blocks(60), **options)
    for nodes in (200, 2000):
        graph = _blocks(nodes)
        exact, exact_seconds = _timed(graph)
        on_processor, processor_seconds = _timed(graph, **_SINKHORN)
        on_gpu, seconds = _timed(graph, **_SINKHORN, like=like)
        yield {
            "gpu": torch.cuda.get_device_name(),
            "nodes": nodes,
            "seconds": seconds,
            "over_processor": processor_seconds / seconds,
            "over_exact": exact_seconds / seconds,
            "from_processor": np.abs(on_gpu - on_processor).max(),
            "from_exact": np.abs(on_gpu - exact).max(),
        }


def _blocks(nodes: int) -> Any:
    chances = (32 * np.eye(4) + 2) / nodes
    return largest_component(block_model([nodes // 4] * 4, chances, 0)).adjacency()


def _timed(graph: Any, **options: Any) -> tuple[Floats, float]:
    began = time.perf_counter()
    kappa = edge_curvature(graph, _TIMES, **options).kappa
    return kappa, time.perf_counter() - began


if __name__ == "__main__":
    main(sinkhorn)
