"""The real PyTorch and PyTorch Geometric, which are too large for the pinned environment."""

import pytest

from dynorc import DynorcError, DynorcWarning, sparsify
from dynorc.graph import as_network
from dynorc.graph.pairs import resolve_pairs

torch = pytest.importorskip("torch")
geometric = pytest.importorskip("torch_geometric")

ENDS = torch.tensor([[0, 1, 1, 2], [1, 0, 2, 1]])


def counts(graph):
    network = as_network(graph)
    return len(network.nodes), len(network.edges), network.weight.sum()


@pytest.mark.parametrize("dtype", [torch.float32, torch.bfloat16])
def test_a_sparse_tensor_stays_sparse(dtype):
    size = 1_000_000  # far too many for a dense one
    matrix = torch.sparse_coo_tensor(ENDS, torch.full([4], 2.5, dtype=dtype), (size, size))
    assert counts(matrix) == counts(matrix.to_sparse_csr()) == (size, 2, 5)


def test_any_tensor_of_similarities_can_be_sparsified():
    matrix = torch.tensor([[1, 0.5, 0.25], [0.5, 1, 0.75], [0.25, 0.75, 1]])
    for form in (matrix.bfloat16(), matrix.to_sparse(), matrix.clone().requires_grad_()):
        with pytest.warns(DynorcWarning, match="kept 2"):
            assert sparsify(form, threshold=0.5).size("weight") == 1.25


def test_an_edge_index():
    assert counts(geometric.EdgeIndex(ENDS, sparse_size=(5, 5))) == (5, 2, 2)
    asked = geometric.EdgeIndex([[0, 2], [1, 1]])
    assert resolve_pairs(as_network(ENDS), asked).tolist() == [[0, 1], [2, 1]]


def test_one_graph_in_any_container():
    weights = torch.full([4], 2.5, dtype=torch.bfloat16)
    data = geometric.data.Data(edge_index=ENDS, edge_weight=weights, num_nodes=4)
    transposed = geometric.transforms.ToSparseTensor()(data.clone())
    mixed = geometric.data.HeteroData()
    mixed["a"].num_nodes = 4
    mixed["a", "to", "a"].update({"edge_index": ENDS, "edge_weight": weights})
    assert counts(data) == counts(transposed) == counts(mixed) == (4, 2, 5)
    assert counts(geometric.datasets.KarateClub()) == (34, 78, 78)

    mixed["b"].num_nodes, mixed["a", "to", "b"].edge_index = 4, ENDS
    with pytest.raises(DynorcError, match="to_homogeneous"):
        as_network(mixed)
    with pytest.raises(DynorcError, match="batch_curvature"):
        as_network(geometric.datasets.FakeDataset(3, avg_num_nodes=20))
