"""Sinkhorn's iteration on a GPU, and on NumPy's arrays passed off as a GPU's."""

import networkx as nx
import numpy as np
import pytest
from ot.backend import NumpyBackend

from dynorc import edge_curvature
from dynorc.curvature.methods.contract import Request
from dynorc.curvature.methods.sinkhorn import Sinkhorn
from dynorc.graph import as_network

GRAPH = nx.connected_watts_strogatz_graph(100, 6, 0.2, seed=1)  # more than one batch of edges


def kappa(**options):
    return edge_curvature(GRAPH, [0.5, 2], method="sinkhorn", regularization=0.5, **options).kappa


def test_a_gpu_gives_the_processors_values():
    torch = pytest.importorskip("torch")
    if not torch.cuda.is_available():
        pytest.skip("there is no GPU")
    like = torch.zeros(1, dtype=torch.float64, device="cuda")
    assert kappa(like=like) == pytest.approx(kappa(), abs=1e-8)


def test_a_gpu_changes_the_forecast_and_the_batches_but_not_the_values(monkeypatch):
    network = as_network(GRAPH)
    request = Request(network, network.edges, np.array([0.5, 2]))
    values, on_processor = kappa(), Sinkhorn(0.5)
    monkeypatch.setattr(NumpyBackend, "device_type", lambda *_: "GPU")
    on_gpu = Sinkhorn(0.5)
    assert on_gpu.seconds(request) < on_processor.seconds(request) / 10
    assert on_gpu.memory(request) > on_processor.memory(request)
    assert kappa() == pytest.approx(values, abs=1e-8)
