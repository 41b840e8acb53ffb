"""The adapters, with the real scikit-learn and anndata."""

import subprocess
import sys
from functools import partial

import anndata
import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from sklearn.datasets import load_wine, make_blobs, make_circles, make_moons
from sklearn.metrics import adjusted_rand_score, pairwise_distances
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

import dynorc
from dynorc import CurvatureClustering, DynorcError, DynorcWarning

POINTS, BLOBS = make_blobs(45, n_features=5, centers=3, random_state=0)
CLIQUES = nx.to_scipy_sparse_array(nx.ring_of_cliques(4, 6), dtype=np.float32)


@pytest.mark.filterwarnings("ignore::dynorc.DynorcWarning")
@parametrize_with_checks([CurvatureClustering()])
def test_scikit_learns_checks(estimator, check):
    check(estimator)


def test_in_a_pipeline():
    labels = make_pipeline(StandardScaler(), CurvatureClustering()).fit_predict(POINTS)
    assert adjusted_rand_score(BLOBS, labels) == 1


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_copies_of_a_point_share_its_label_and_form_no_cluster(form):
    rows = np.r_[np.zeros(30, int), np.arange(45), 7, 7]
    model = CurvatureClustering().fit(form(POINTS[rows]))
    assert adjusted_rand_score(BLOBS[rows], model.labels_) == 1
    assert model.scan_.curvature.nodes == (0, *range(31, 75))
    assert not CurvatureClustering().fit_predict(form(np.ones((20, 2)))).any()


@pytest.mark.parametrize(("law", "shape"), [("normal", (60, 10)), ("uniform", (100, 2))])
def test_data_without_clusters_bring_a_warning_and_mostly_one_label(law, shape):
    split = 0
    for seed in range(3):
        points = getattr(np.random.default_rng(seed), law)(size=shape)
        with pytest.warns(DynorcWarning, match="no clusters|weak"):
            split += CurvatureClustering(method="sketch").fit_predict(points).any()
    assert split <= 1


@pytest.mark.parametrize("decimals", [0, 1])
def test_rounded_clouds_stay_apart(decimals):
    points, clouds = make_blobs(600, centers=[(0, 0), (6, 0), (3, 5.2)], random_state=0)
    labels = CurvatureClustering().fit_predict(points.round(decimals))
    assert labels.max() == 2 and adjusted_rand_score(clouds, labels) > 0.9


@pytest.mark.parametrize("make", [make_moons, partial(make_circles, factor=0.5)])
def test_clusters_may_have_any_shape(make):
    points, shapes = make(300, noise=0.05, random_state=0)
    assert adjusted_rand_score(shapes, CurvatureClustering().fit_predict(points)) == 1


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize(
    ("size", "features", "centres", "spread"), [(300, 50, 5, 8), (500, 6, 10, 2)]
)
def test_blobs_in_many_dimensions_stay_apart(size, features, centres, spread, form):
    """On average, since two blobs that touch are joined in some draws."""
    shape = {"centers": centres, "cluster_std": spread}
    draws = [make_blobs(size, features, random_state=seed, **shape) for seed in range(4)]
    cluster = CurvatureClustering(method="sketch").fit_predict
    assert np.mean([adjusted_rand_score(y, cluster(form(points))) for points, y in draws]) > 0.85


def test_a_number_of_clusters_is_met():
    assert len(set(CurvatureClustering(5).fit_predict(POINTS))) == 5
    line = (np.arange(12) / 100 + np.array([[0], [1], [10]])).reshape(-1, 1)
    with pytest.warns(DynorcWarning, match="3 separate pieces"):
        labels = CurvatureClustering(2, n_neighbors=3).fit_predict(line)
    assert adjusted_rand_score([0] * 24 + [1] * 12, labels) == 1


@pytest.mark.filterwarnings("error::dynorc.DynorcWarning")
def test_precomputed_affinities():
    labels = CurvatureClustering(affinity="precomputed").fit_predict(CLIQUES + np.eye(24))
    assert adjusted_rand_score(np.arange(24) // 6, labels) == 1


@pytest.mark.filterwarnings("ignore::dynorc.DynorcWarning")
def test_precomputed_kernels_with_tiny_entries():
    cluster = CurvatureClustering(affinity="precomputed").fit_predict
    for shape in ({"centers": [(0, 0), (6, 0), (3, 5.2)]}, {"n_features": 5}):
        draws = [make_blobs(150, random_state=seed, **shape) for seed in range(3)]
        scores = [adjusted_rand_score(y, cluster(rbf_kernel(x, gamma=1))) for x, y in draws]
        assert np.mean(scores) > 0.9
    points, blobs = make_blobs(150, random_state=1)
    three = CurvatureClustering(3, affinity="precomputed").fit_predict(rbf_kernel(points, gamma=1))
    assert adjusted_rand_score(blobs, three) > 0.9
    wines, kinds = load_wine(return_X_y=True)
    assert (
        adjusted_rand_score(kinds, cluster(rbf_kernel(StandardScaler().fit_transform(wines)))) > 0.7
    )
    # Unscaled, one feature decides, and most entries underflow: the clusters are ranges of it.
    labels = cluster(rbf_kernel(wines))
    assert 0 < np.count_nonzero(np.diff(labels[np.argsort(wines[:, -1])])) < len(wines) / 4


@pytest.mark.parametrize("rows", [range(45), [0, *range(45)]])
def test_precomputed_distances_are_refused(rows):
    with pytest.raises(DynorcError, match="looks like distances"):
        CurvatureClustering(affinity="precomputed").fit(pairwise_distances(POINTS[rows]))


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"affinity": "rbf"}, "affinity"),
        ({"affinity": "precomputed"}, "square"),
        ({"n_clusters": 46}, "45 sample"),
        ({"n_clusters": 0}, "n_clusters"),
        ({"n_neighbors": 0}, "n_neighbors"),
        ({"method": "fast"}, "method"),
    ],
)
def test_wrong_settings(settings, cause):
    with pytest.raises(DynorcError, match=cause):
        CurvatureClustering(**settings).fit(POINTS)


def cells(connectivities):
    size = connectivities.shape[0]
    return anndata.AnnData(np.zeros((size, 1)), obsp={"connectivities": connectivities})


def written_and_read(adata, folder):
    adata.write_h5ad(folder / "cells.h5ad")
    return anndata.read_h5ad(folder / "cells.h5ad")


def test_anndata_gets_categories_settings_and_curvatures(tmp_path):
    adata = cells(CLIQUES)
    dynorc.cluster_anndata(adata, "rings")
    adata = written_and_read(adata, tmp_path)
    assert adata.obs["rings"].cat.categories.tolist() == ["0", "1", "2", "3"]
    assert adjusted_rand_score(np.arange(24) // 6, adata.obs["rings"]) == 1
    assert adata.obs["rings"].equals(adata.obs["rings_scale_1"])
    about = adata.uns["rings"]
    assert about["params"] == {"method": "auto", "random_state": 0} and about["strong"]
    assert about["scales"].loc["rings_scale_1", "n_communities"] == 4
    expected = dynorc.edge_curvature(CLIQUES, [about["time"]])
    for ends in (expected.pairs.T, expected.pairs.T[::-1]):
        found = adata.obsp["rings_curvature"].toarray()[*ends]
        assert found == pytest.approx(expected.kappa[0], abs=1e-7)


def test_a_second_run_leaves_nothing_of_the_first(tmp_path):
    adata = cells(CLIQUES)
    dynorc.cluster_anndata(adata, n_clusters=2)
    assert adata.obs["dynorc"].nunique() == adata.uns["dynorc"]["params"]["n_clusters"] == 2
    adata.obsp["connectivities"] = 1 - np.eye(24)
    with pytest.warns(DynorcWarning, match="no clusters"):
        dynorc.cluster_anndata(adata)
    adata = written_and_read(adata, tmp_path)
    assert list(adata.obs) == ["dynorc"] and set(adata.obs["dynorc"]) == {"0"}
    assert adata.uns["dynorc"]["scales"].empty


@pytest.mark.parametrize("choice", [{"neighbors_key": "other"}, {"obsp": "rings"}])
def test_anndata_with_its_graph_under_another_key(choice, tmp_path):
    adata = cells(CLIQUES)
    adata.obsp["rings"] = adata.obsp.pop("connectivities")
    adata.uns["other"] = {"connectivities_key": "rings"}
    with pytest.raises(DynorcError, match="choose among 'rings' with obsp="):
        dynorc.cluster_anndata(adata)
    with pytest.raises(DynorcError, match="not both"):
        dynorc.cluster_anndata(adata, neighbors_key="other", obsp="rings")
    adata.obsp["connectivities"] = 1 - np.eye(24)
    dynorc.cluster_anndata(adata, **choice)
    assert adjusted_rand_score(np.arange(24) // 6, adata.obs["dynorc"]) == 1
    assert written_and_read(adata, tmp_path).uns["dynorc"]["params"].items() >= choice.items()


def test_a_backed_view_is_refused_before_the_scan(tmp_path):
    cells(CLIQUES).write_h5ad(tmp_path / "cells.h5ad")
    backed = anndata.read_h5ad(tmp_path / "cells.h5ad", backed="r")
    with pytest.raises(DynorcError, match="to_memory"):
        dynorc.cluster_anndata(backed[:18], method="a scan would refuse this")
    dynorc.cluster_anndata(backed)
    assert backed.obs["dynorc"].nunique() == 4
    backed.file.close()


def test_anndata_without_neighbours():
    with pytest.raises(DynorcError, match="scanpy.pp.neighbors"):
        dynorc.cluster_anndata(anndata.AnnData(np.zeros((3, 1))))


WITHOUT_PACKAGES = """
import sys
sys.modules.update(sklearn=None, anndata=None)
from dynorc import *
import dynorc, inspect
inspect.getmembers(dynorc)
for use in (lambda: dynorc.CurvatureClustering(), lambda: cluster_anndata(None)):
    try:
        use()
    except ImportError as error:
        print(error)
"""


def test_an_adapter_without_its_package_says_what_to_install():
    output = subprocess.check_output([sys.executable, "-c", WITHOUT_PACKAGES], text=True)
    assert "pip install 'scikit-learn" in output and "pip install 'anndata'" in output
