"""An AnnData as scanpy's users make it, with no cast of its names."""

import anndata
import networkx as nx
import numpy as np
import pytest

import dynorc


@pytest.fixture
def cells():
    links = nx.to_scipy_sparse_array(nx.ring_of_cliques(4, 6), dtype=float)
    return anndata.AnnData(np.zeros((24, 1)), obsp={"connectivities": links, "distances": links})


@pytest.mark.parametrize("random_state", [None, np.random.RandomState(0)])
def test_a_drawn_seed_is_written_with_the_clusters(cells, random_state, tmp_path):
    scan = dynorc.cluster_anndata(cells, random_state=random_state)
    cells.write_h5ad(tmp_path / "cells.h5ad")
    stored = anndata.read_h5ad(tmp_path / "cells.h5ad")
    assert stored.obs["dynorc"].nunique() == 4
    again = dynorc.cluster_anndata(
        cells, random_state=stored.uns["dynorc"]["params"]["random_state"]
    )
    assert again.robust[0].stability == scan.robust[0].stability


def test_distances_are_not_taken_for_connectivities(cells):
    with pytest.raises(dynorc.DynorcError, match="holds distances"):
        dynorc.cluster_anndata(cells, obsp="distances")
