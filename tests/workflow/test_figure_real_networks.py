"""The methods, tables and claims of figure_real_networks, against independent answers."""

import networkx as nx
import numpy as np
import ot
import pandas as pd
import pytest
from scipy.linalg import expm
from scipy.sparse import triu
from scipy.spatial.distance import cosine
from scipy.stats import ttest_rel

from scripts.common.claims.claim import Outcome
from scripts.common.claims.judging import Table
from scripts.common.job import Job, JobError, Named
from scripts.common.methods.scores import adjusted_rand
from scripts.common.tidy import read_table
from scripts.figure_real_networks import claims, communities, edge_scores, scans, tables
from scripts.figure_real_networks.leads import leads
from scripts.figure_real_networks.markov import linearised_stability


@pytest.fixture(scope="module")
def club():
    """The weighted karate club, its matrix, and its edges in the order of the scores."""
    graph = nx.karate_club_graph()
    nx.set_edge_attributes(graph, {(u, v): 1 / w for u, v, w in graph.edges(data="weight")}, "span")
    adjacency = nx.to_scipy_sparse_array(graph, dtype=float)
    return graph, adjacency, list(map(tuple, np.transpose(triu(adjacency).coords).tolist()))


def test_the_classical_edge_scores_are_those_of_networkx(club):
    graph, adjacency, edges = club
    jaccard = [1 - index for *_, index in nx.jaccard_coefficient(graph, edges)]
    assert edge_scores.jaccard_distance(adjacency) == pytest.approx(jaccard)
    ohms = nx.resistance_distance(graph, weight="span")
    assert edge_scores.effective_resistance(adjacency) == pytest.approx(
        [ohms[u][v] for u, v in edges]
    )
    # Whole lengths, so that rounding breaks no tie between paths.
    nx.set_edge_attributes(graph, {e: 420 // graph.edges[e]["weight"] for e in edges}, "steps")
    paths = nx.edge_betweenness_centrality(graph, normalized=False, weight="steps")
    assert edge_scores.betweenness(adjacency) == pytest.approx([paths[edge] for edge in edges])


def test_the_scores_of_diffusions_follow_their_definitions(club):
    graph, adjacency, edges = club
    degree, stay = adjacency.sum(axis=1), np.eye(len(graph))
    step = adjacency.toarray() / degree[:, None]
    excess = expm(3 * (step - stay)) - degree / degree.sum()
    angles = [cosine(excess[u], excess[v]) for u, v in edges]
    assert edge_scores.cosine_distance(adjacency, 3) == pytest.approx(angles, abs=1e-7)
    lazy, far = (step + stay) / 2, nx.floyd_warshall_numpy(graph, weight="span")
    minus_kappa = [ot.emd2(lazy[u], lazy[v], far) / far[u, v] - 1 for u, v in edges]
    assert edge_scores.classical_curvature(adjacency, 0.5) == pytest.approx(minus_kappa, abs=1e-7)


def test_tied_edges_count_by_their_share_whatever_their_order():
    between, scores = np.array([1, 1, 0, 0, 0, 1], bool), np.array([3, 2, 2, 2, 2, 1])
    for order in (slice(None), slice(None, None, -1)):
        assert tables.precision_of_first(3, between[order], scores[order]) == (1 + 2 / 4) / 3
    assert tables.precision_of_first(50, between, scores) == 0.5


def test_markov_stability_chooses_the_scales_that_its_package_does(tmp_path):
    run = pytest.importorskip("pygenstability").run
    chances = np.kron(np.eye(3), [[1, 0.3], [0.3, 1]]).clip(0.004)
    adjacency = nx.to_scipy_sparse_array(nx.stochastic_block_model([12] * 6, chances, seed=0))
    ours = linearised_stability(adjacency * 1.0, 0, log10_range=(-1.5, 1.5), scales=20, runs=5)
    grid = {"min_scale": -1.5, "max_scale": 1.5, "n_scale": 20, "n_tries": 5}
    found = run(adjacency, **grid, n_workers=1, result_file=tmp_path / "out", tqdm_disable=True)
    theirs = [found["community_id"][time] for time in found["selected_partitions"]]
    assert {len(set(labels)) for labels in ours} == {3, 6}
    assert all(any(adjusted_rand(one, other) == 1 for other in theirs) for one in ours)


def test_the_control_gives_the_scan_one_transport_cost_on_every_edge(club, monkeypatch):
    scan, given = scans.scan_communities, []
    monkeypatch.setattr(
        scans, "scan_communities", lambda x, **more: scan(given.append(x) or x, **more)
    )
    assert scans.no_curvature(club[1], 0).max() > 0
    assert np.ptp(given[0].transport_cost) < 1e-12 < given[0].transport_cost.min()


@pytest.fixture
def rings(tmp_path):
    """Two rings of cliques, of 44 and 66 edges, as the inputs of a job."""
    inputs = Named(edges=[], labels=[])
    for name, cliques in (("small", 4), ("large", 6)):
        graph = nx.ring_of_cliques(cliques, 5)
        frames = (
            nx.to_pandas_edgelist(graph),
            pd.DataFrame({"node": graph}).eval("label = node // 5"),
        )
        for (part, paths), frame in zip(inputs.items(), frames, strict=True):
            paths.append(tmp_path / f"{name}.{part}.csv")
            frame.to_csv(paths[-1], index=False)
    return inputs


def tabulated(function, inputs, folder, **params):
    outputs = Named(rows=folder / "rows.csv", leads=folder / "leads.csv")
    function(Job(inputs, outputs, Named(params)))
    return read_table(outputs.rows), read_table(outputs.leads)


def test_each_network_and_method_has_a_row_and_a_large_one_is_left_out(rings, tmp_path):
    paper = {"log10_range": (-3, 0), "scales": 7, "runs": 2, "kappa0": "max"}
    jobs = {
        communities.real_automatic_scan: {"repeats": 2},
        communities.real_paper_scan: {"parameters": paper, "most_edges": 44},
        communities.real_baselines: {"parameters": {"resolution": [1, 100]}},
    }
    raws = [tmp_path / f"{function.__name__}.npz" for function in jobs]
    for raw, (function, params) in zip(raws, jobs.items(), strict=True):
        settings = Named(params, limit_seconds=600)
        function(Job(rings, Named(partitions=raw), settings, Named(method="leiden")))
    inputs = Named(rings, partitions=raws)
    rows, lead = tabulated(tables.figure_real_networks_communities, inputs, tmp_path)

    ari = rows.pivot(index="key", columns="network", values="ari").fillna(-1)
    assert dict(zip(ari.index, ari[["small", "large"]].to_numpy().tolist(), strict=True)) == {
        **{key: [1, 1] for key in ("automatic", "no_curvature", "leiden_1")},
        "paper": [1, -1],
        "leiden_100": [0, 0],
    }
    assert rows.query("key == 'paper'")["status"].tolist() == ["finished", "too large"]
    lead = lead.query("measure == 'ari'").set_index("method")
    assert lead.loc["The paper's procedure", "networks"] == 1
    assert lead.loc["Leiden, resolution 100", ["lead", "ahead"]].tolist() == [1, 2]


def test_a_failure_of_our_own_scan_stops_the_job(rings, tmp_path, monkeypatch):
    monkeypatch.setattr(scans, "automatic", lambda adjacency, seed: 1 / 0)
    job = Job(rings, Named(partitions=tmp_path / "raw.npz"), Named(limit_seconds=600))
    with pytest.raises(JobError, match="automatic failed on small"):
        communities.real_automatic_scan(job)


def test_every_score_puts_the_links_between_cliques_first(rings, tmp_path):
    raw = Named(scores=tmp_path / "raw.npz")
    edge_scores.real_edge_scores(Job(rings, raw, Named(time=4, cosine_time=10, laziness=0.5)))
    rows, _ = tabulated(tables.figure_real_networks_edges, Named(rings | raw), tmp_path, first=6)
    assert rows["key"].tolist() == 2 * list(tables.EDGE_SCORES)
    assert rows["auc"].eq(1).all() and not rows["estimated"].any()
    assert rows["precision"].tolist() == pytest.approx([4 / 6] * 7 + [1] * 7, abs=1e-4)


def edge_table(lead, count=12):
    """The networks differ far more than the methods, so only paired differences show a lead."""
    ours = np.linspace(0.5, 0.9, count)
    theirs = ours - lead - 0.01 * (-1) ** np.arange(count)
    return pd.concat(
        pd.DataFrame(
            {"network": range(count), "key": key, "method": key, "auc": auc, "precision": best}
        )
        for key, auc, best in (("separation", ours, 1), ("cosine", theirs, 0))
    ).reset_index(drop=True)


def test_the_interval_of_a_lead_is_that_of_a_paired_test():
    rows = edge_table(0.005)
    lead = leads(rows, ["auc"]).iloc[1]
    interval = ttest_rel(rows["auc"][:12], rows["auc"][12:]).confidence_interval()
    assert (lead["lead"] - lead["margin"], lead["lead"] + lead["margin"]) == pytest.approx(interval)
    assert (lead["ahead"], lead["behind"]) == (6, 6)


@pytest.mark.parametrize(
    ("lead", "count", "outcome"),
    [
        (0.02, 12, Outcome.PASSES),
        (0.002, 12, Outcome.UNDECIDED),
        (-0.02, 12, Outcome.FAILS),
        (0.2, 3, Outcome.TOO_SMALL),
    ],
)
def test_the_first_measure_alone_decides_a_claim_of_ours(lead, count, outcome):
    table = Table("edges", edge_table(lead, count))
    (statement,) = claims.separation_leads(table, Named(lead=0, least_networks=10))
    assert statement.control and statement.verdict == outcome
