"""The page, as its reader uses it in a browser."""

import json
import re
import shutil
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import dynorc
from dynorc.explore import page as writer

ODD = ["</script><img src=x onerror=alert(1)>", "<b>bold</b> &amp; $data", "<!--<script>", "東京"]


@pytest.fixture(scope="module")
def scan():
    """Four teams in two departments, which one bridge joins."""
    graph = nx.disjoint_union_all([nx.complete_graph(8)] * 4)
    graph.add_edges_from((at + start, at + start + 8) for at in range(4) for start in (0, 16))
    graph.add_edge(15, 31)
    scan = dynorc.scan_communities(nx.relabel_nodes(graph, dict(enumerate(ODD, 4))))
    assert sorted(scale.n_communities for scale in scan.robust) == [2, 4]
    return scan


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("there is no chromium on the PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium)


@pytest.fixture
def tab(browser):
    """A tab in which an error, a dialog, or a request for anything but the page fails the test."""
    tab, trouble, requests = browser.new_page(offline=True), [], []
    tab.set_default_timeout(60_000)
    tab.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    tab.on("pageerror", lambda error: trouble.append(error))
    tab.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    tab.on("request", lambda request: requests.append(request.url))
    yield tab
    assert not trouble and requests == [tab.url]
    tab.close()


@pytest.fixture
def opened(tab, tmp_path):
    def opened(scan, **options):
        scan.explore(tmp_path / "page.html", **options)
        tab.goto((tmp_path / "page.html").as_uri())
        tab.wait_for_selector("#bottlenecks")
        return tab

    return opened


def rows(tab, table):
    listed = tab.locator(f"#{table} tr").all_inner_texts()[1:]
    return [row.replace("●\xa0", "").split("\t") for row in listed]


def point_at(tab, mark):
    """Plotly takes the mouse's events on a layer above its marks."""
    box = mark.bounding_box()
    tab.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    return tab.locator(".hovertext tspan.line")


def data_of(page):
    return json.loads(re.search(r'type="application/json">(.*?)</script>', page.text)[1])


def test_a_reader_steps_through_scales_and_times_and_opens_a_community(scan, opened):
    tab, (coarse, fine) = opened(scan), sorted(scan.robust, key=lambda x: x.n_communities)
    assert "is exact" in tab.inner_text("#notes") and not tab.inner_text("#warning")
    for scale in (fine, coarse):
        tab.get_by_role("button", name=f"{scale.n_communities} communities").click()
        assert [int(row[1]) for row in rows(tab, "communities")] == scale.sizes.tolist()
        supports = [float(row[2]) for row in rows(tab, "communities")]
        assert supports == pytest.approx(scale.support, abs=0.006)
        worst, expected = rows(tab, "bottlenecks")[0], scan.bottlenecks(scale).iloc[0]
        assert worst[:2] == ["15", "31"]
        assert float(worst[3]) == pytest.approx(expected.transport_cost, rel=0.01)

    costs = scan.curvature.transport_cost
    for key, row in (("Home", 0), ("End", -1)):
        tab.press("#time", key)
        assert tab.inner_text("output") == f"raw time {scan.curvature.times[row]:.3g}"
        assert float(rows(tab, "bottlenecks")[0][3]) == pytest.approx(costs[row].max(), rel=0.01)

    point_at(tab, tab.locator("#tree .point").first).first.wait_for()
    tab.mouse.down(), tab.mouse.up()
    tab.wait_for_selector("#members")
    members = {node for node, community in coarse.labels.items() if community == 0}
    assert {row[0] for row in rows(tab, "members")} == set(map(str, members))
    assert {int(row[0]) for row in rows(tab, "children")} == {fine.labels[x] for x in members}
    assert [row[:2] for row in rows(tab, "bottlenecks")] == [["15", "31"]]


def test_names_and_labels_stay_text_in_the_search_the_drawing_and_the_hover(scan, opened):
    tab = opened(scan, labels=dict.fromkeys(ODD, "<i>team</i>") | {20: "other", 21: np.nan})
    assert set(ODD) <= set(tab.locator("#network .annotation-text").all_text_contents())
    assert "“<i>team" in tab.locator("#tree").text_content()
    place, best = scan.curvature.nodes.index(ODD[1]), scan.robust[0]
    hover = point_at(tab, tab.locator("#network .point").nth(place))
    hover.first.wait_for()
    name, _, label, community = hover.all_text_contents()
    assert (name, label) == (ODD[1], "label <i>team</i>")
    assert community.startswith(f"community {best.labels[name]}, confidence ")
    assert float(community.split()[-1]) == pytest.approx(best.confidence[place], abs=0.006)

    tab.fill("#search", "nobody")
    assert "No node" in tab.inner_text("#details")
    tab.fill("#search", "</SCRIPT")
    assert [row[0] for row in rows(tab, "matches")] == [ODD[0]]
    tab.press("#search", "Enter")
    headings = tab.locator("#details h2").all_inner_texts()
    assert headings == [ODD[0], f"Community {best.labels[ODD[0]]} “<i>team</i>”"]


def test_the_page_says_what_is_weak_estimated_unmeasured_or_a_sample(scan, opened, monkeypatch):
    monkeypatch.setattr(writer, "_MOST_NODES", 20)
    scales = [replace(scale, strong=False, measured=None) for scale in scan.scales]
    tab = opened(replace(scan, scales=scales, curvature=replace(scan.curvature, method="sketch")))
    assert "is weak" in tab.inner_text("#warning") and "confidence" not in tab.inner_text("#key")
    assert re.search("is an estimate.*a sample of 20 nodes", tab.inner_text("#notes"))
    assert [int(row[1]) for row in rows(tab, "communities")] == scan.robust[0].sizes.tolist()
    assert rows(tab, "bottlenecks")[0][:2] == ["15", "31"]


def test_a_notebook_shows_the_page_even_with_no_communities(tab, tmp_path):
    scan = dynorc.scan_communities(nx.complete_graph(ODD))
    (tmp_path / "cell.html").write_bytes(
        b"<meta charset=utf-8>" + scan.explore()._repr_html_().encode()
    )
    tab.goto((tmp_path / "cell.html").as_uri())
    frame = tab.frame_locator("iframe")
    frame.locator("#bottlenecks").wait_for()
    assert scan.reason in frame.locator("#warning").inner_text()
    assert frame.locator("#network .annotation").count() == 4 and not frame.locator("#tree").count()


def test_communities_that_no_edge_joins_still_show_their_worst_edges(opened):
    tab = opened(dynorc.scan_communities(nx.disjoint_union_all([nx.complete_graph(6)] * 3)))
    assert len(rows(tab, "communities")) == 3 and len(rows(tab, "bottlenecks")) == 2


def test_long_names_shrink_the_sample_and_not_the_limit_on_size():
    graph = nx.relabel_nodes(nx.ring_of_cliques(40, 8), lambda node: f"{node}" + "東" * 10_000)
    scan = dynorc.scan_communities(graph)
    page = scan.explore()
    data = data_of(page)
    assert len(page.text.encode()) < 15e6 and data["sampled"] and data["nodes"]["name"]


def test_labels_and_positions_must_fit_the_graph(scan):
    with pytest.raises(dynorc.DynorcError, match="name no node"):
        scan.explore(labels={"stranger": 1})
    with pytest.raises(dynorc.DynorcError, match="positions lack the node"):
        scan.explore(positions={0: (0, 0)})
    with pytest.raises(dynorc.DynorcError, match="finite"):
        scan.explore(positions=dict.fromkeys(scan.curvature.nodes, (0, np.nan)))
    positions = {node: (at, -2 * at) for at, node in enumerate(scan.curvature.nodes)}
    points = np.array(data_of(scan.explore(positions=positions))["nodes"]["point"])
    np.testing.assert_allclose(np.diff(points, axis=0) / 1e5 * 62, [(1, -2)] * 31, atol=0.01)
