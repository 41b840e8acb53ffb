"""Weights that seem to be distances are refused until the user says what they mean."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist, squareform

import dynorc
from dynorc.graph import Weighting, as_network
from dynorc.io.options import Options
from dynorc.io.reader import read

pytestmark = pytest.mark.filterwarnings("ignore::dynorc.DynorcWarning")

RNG = np.random.default_rng(0)
BLOB = np.arange(30) % 3
POINTS = RNG.normal(size=(30, 20)) + 12 * np.eye(3, 20)[BLOB]
DISTANCES = squareform(pdist(POINTS))
ROADS = [("a", "b", 1200.0), ("b", "c", 300.0), ("c", "a", 1300.0), ("c", "d", 9000.0)]
REFUSAL = "weight_as='length'.*weight_as='similarity'"


def hollow(matrix):
    return matrix - np.diag(matrix.diagonal())


@pytest.mark.parametrize("metric", ["euclidean", "sqeuclidean", "cityblock", "correlation"])
def test_a_matrix_of_distances_is_refused_in_any_form(metric):
    matrix = squareform(pdist(POINTS[[0, *range(30)]], metric))  # with one point twice
    frame = pd.DataFrame(matrix)
    for form in (matrix, np.triu(matrix), frame, frame.stack(), nx.from_numpy_array(matrix)):
        with pytest.raises(dynorc.DynorcError, match=REFUSAL):
            as_network(form.loc[form > 0] if isinstance(form, pd.Series) else form)


SIMILARITIES = {
    "all alike": np.ones((30, 30)),
    "unrelated, in a narrow range": squareform(RNG.uniform(1, 2, 435)),
    "a wide kernel": np.exp(-DISTANCES / 50),
    "positive correlations": np.corrcoef(POINTS + 5 * RNG.normal(size=20)),
    "products of sizes": np.outer(*[RNG.lognormal(0, 0.3, 30)] * 2),
}


@pytest.mark.parametrize("name", SIMILARITIES)
def test_similarities_without_their_diagonal_are_not_refused(name):
    assert as_network(hollow(SIMILARITIES[name])).weighting.weight_as == "similarity"


@pytest.mark.parametrize(
    "title", ["distance", "Length (ft)", "dist/km", "travelTime", "COST", "ARCLENGTH", "Länge"]
)
def test_a_title_of_distances_is_refused_by_every_way_in(tmp_path, title):
    frame = pd.DataFrame(ROADS, columns=["source", "target", title])
    frame.to_csv(path := tmp_path / "roads.csv", index=False)
    for attempt in (
        lambda: read(path, Options()).network(),
        lambda: as_network(dynorc.read_graph(path)),
        lambda: as_network(frame, Weighting(title)),
        lambda: as_network(frame.set_index(["source", "target"])[title]),
        lambda: as_network(nx.from_pandas_edgelist(frame, edge_attr=True), Weighting(title)),
    ):
        with pytest.raises(dynorc.DynorcError, match=REFUSAL):
            attempt()
    assert as_network(frame, Weighting(title, "similarity")).similarity[0] == 1200
    assert as_network(frame, Weighting(None, length=title)).length[0] == 1200


@pytest.mark.parametrize(
    "title",
    ["inverse_distance", "invdist", "1/km", "trips_per_km", "district_calls", "call_length"],
)
def test_other_titles_are_not(title):
    frame = pd.DataFrame(ROADS, columns=["source", "target", title])
    assert as_network(frame, Weighting(title)).similarity[0] == 1200


@pytest.mark.parametrize("directed", [False, True])
def test_lengths_are_the_inverse_of_similarities(directed):
    roads = [*ROADS, ("b", "a", 2000.0)] if directed else ROADS
    far = as_network(roads, Weighting(weight_as="length"), directed)
    near = as_network([(u, v, 1 / w) for u, v, w in roads], directed=directed)
    assert far.similarity == pytest.approx(near.similarity)
    assert far.length == pytest.approx(near.length)
    assert sorted(far.links()[1]) == pytest.approx(sorted(w for _, _, w in roads))


@pytest.mark.parametrize("unit", [1e-3, 1000])
def test_the_advice_finds_the_blobs_in_any_unit(unit):
    scan = dynorc.scan_communities(DISTANCES * unit, weight_as="length")
    found = scan.robust[0].membership
    assert len(set(found)) == len(set(zip(found, BLOB, strict=True))) == 3


def test_exp_of_large_distances_is_obeyed_with_the_same_advice():
    with pytest.warns(dynorc.DynorcWarning, match="weight_as='length'"):
        as_network([(u, v, w / 20) for u, v, w in ROADS], Weighting(weight_as="distance"))
    with pytest.raises(dynorc.DynorcError, match="weight_as='length'"):
        as_network(ROADS, Weighting(weight_as="distance"))


def test_the_title_of_a_matrix_counts_too(tmp_path):
    (tmp_path / "matrix").write_text("km,a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0\n", encoding="utf-8")
    with pytest.raises(dynorc.DynorcError, match=f"'km'.*{REFUSAL}"):
        read(tmp_path / "matrix", Options()).network()


def test_so_do_the_name_of_its_sheet_and_a_comment_on_top(tmp_path):
    matrix = nx.to_numpy_array(nx.karate_club_graph())
    pd.DataFrame(matrix).to_excel(tmp_path / "sheet.xlsx", sheet_name="Distances")
    np.savetxt(tmp_path / "matrix", matrix, header="Road distances")
    np.savetxt(tmp_path / "edges", ROADS, "%s", header="town neighbour km")
    for name in ("sheet.xlsx", "matrix", "edges"):
        with pytest.raises(dynorc.DynorcError, match=REFUSAL):
            read(tmp_path / name, Options()).network()
    np.savetxt(tmp_path / "contacts", matrix > 0, header="Residues within a distance of 8")
    assert len(read(tmp_path / "contacts", Options()).network().edges) == 78


def test_thinning_does_not_hide_distances(tmp_path):
    np.savetxt(tmp_path / "matrix", DISTANCES)
    reading = read(tmp_path / "matrix", Options(sparsify=True))
    with pytest.raises(dynorc.DynorcError, match=REFUSAL):
        reading.network()
    assert len(reading.network("similarity").nodes) == 30
