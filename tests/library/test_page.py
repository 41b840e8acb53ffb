"""The page, as its reader uses it in a browser, on a laptop and on a phone."""

import contextlib
import io
import itertools
import shutil
import string
import unicodedata
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread

import dynorc
from dynorc.cli import main
from dynorc.explore import content
from dynorc.explore.findings import Findings
from dynorc.explore.page import page_bytes

ODD = ["</script><img src=x onerror=alert(1)>", "<b>bold</b> &amp; $data", "<!--<script>", "東京"]
ODD += ['=HYPERLINK("x")', "a&node=b#c%, d", "Zürich", unicodedata.normalize("NFD", "Łódź")]
LONG = "Laboratory {} of the Institute for Very Long Names and Longer Sentences"
DEVICES = {
    "laptop": {"viewport": {"width": 1366, "height": 768}},
    "phone": {"viewport": {"width": 375, "height": 740}, "has_touch": True, "is_mobile": True},
}


class Reader:
    """A tab, in which an error, a dialog or a request beyond the page fails the test."""

    def __init__(self, browser, **device):
        self.tab, self.trouble = browser.new_page(offline=True, **device), []
        self.touch, note = device.get("has_touch", False), self.trouble.append
        self.tab.on("console", lambda message: message.type == "error" and note(message.text))
        self.tab.on("pageerror", lambda error: note(error))
        self.tab.on("dialog", lambda dialog: (note(dialog.message), dialog.dismiss()))
        self.tab.on("request", lambda x: x.url.startswith(("file:", "blob:")) or note(x.url))

    def open(self, path, selection=""):
        self.tab.goto("about:blank")
        self.tab.goto(f"{Path(path).as_uri()}#{selection}")
        self.tab.wait_for_selector("#bottlenecks")
        self.settle()
        return self

    def settle(self):
        self.tab.evaluate("new Promise(x => requestAnimationFrame(() => requestAnimationFrame(x)))")

    def press(self, selector):
        target = self.tab.locator(selector).first
        target.tap() if self.touch else target.click()
        self.settle()

    def find(self, query, enter=False):
        self.tab.fill("#search", query)
        if enter:
            self.tab.press("#search", "Enter")
            self.settle()

    def text(self, selector):
        return self.tab.locator(selector).text_content()

    def rows(self, table, which=""):
        cells = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
        return self.tab.locator(f"#{table} tr{which}:has(td)").evaluate_all(cells)

    def box(self, selector):
        return self.tab.locator(selector).first.bounding_box()

    def middle(self, selector):
        box = self.box(selector)
        return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])

    def download(self, selector):
        with self.tab.expect_download() as started:
            self.press(selector)
        return started.value.path()

    def table(self, name):
        return read_csv(self.download(f"#{name} >> text=Download CSV"))


def read_csv(path):
    return pd.read_csv(path, keep_default_na=False, dtype={"main_label": str})


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("there is no chromium on the PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="module")
def readers(browser):
    return {name: Reader(browser, **device) for name, device in DEVICES.items()}


@pytest.fixture(autouse=True)
def no_trouble(request):
    readers = request.getfixturevalue("readers") if "readers" in request.fixturenames else {}
    yield
    trouble = [reader.trouble.pop() for reader in readers.values() for _ in list(reader.trouble)]
    assert not trouble


@pytest.fixture(scope="module")
def graph():
    """Four teams in two departments, which one bridge joins."""
    graph = nx.disjoint_union_all([nx.complete_graph(8)] * 4)
    graph.add_edges_from((at + start, at + start + 8) for at in range(4) for start in (0, 16))
    graph.add_edge(15, 31)
    return nx.relabel_nodes(graph, dict(enumerate(ODD + [LONG.format(x) for x in range(8, 32)])))


@pytest.fixture(scope="module")
def folder(graph, tmp_path_factory):
    """What `dynorc cluster` writes and says, with labels and a split that was asked for."""
    folder = tmp_path_factory.mktemp("page")
    edges = pd.DataFrame([*graph.edges, ("東京", "東京")], columns=["source", "target"])
    edges.to_csv(folder / "teams.csv", index=False)
    labels = np.repeat(["<i>team</i>", "Genève", "=third", "fourth"], 8)
    pd.DataFrame({"node": list(graph), "label": labels}).to_csv(folder / "labels.csv", index=False)
    options = ["--labels", folder / "labels.csv", "--communities", 3, "--out", folder]
    with contextlib.redirect_stdout(io.StringIO()) as output:
        assert main(["cluster", *map(str, [folder / "teams.csv", *options])]) == 0
    (folder / "said.txt").write_text(output.getvalue(), "utf-8")
    return folder


@pytest.fixture(scope="module")
def scan(folder):
    scan = dynorc.load(folder / "scan.dynorc")
    assert sorted(scale.n_communities for scale in scan.robust) == [2, 4]
    return scan


@pytest.fixture(params=DEVICES)
def reader(request, readers, folder):
    return readers[request.param].open(folder / "explore.html")


@pytest.fixture
def laptop(readers, folder):
    return readers["laptop"].open(folder / "explore.html")


@pytest.fixture
def opened(readers, tmp_path):
    def opened(scan, **options):
        scan.explore(tmp_path / "page.html", **options)
        return readers["laptop"].open(tmp_path / "page.html")

    return opened


def test_the_first_screen_states_the_finding_and_names_the_scales(reader, folder, scan):
    title, headline, *_ = (folder / "said.txt").read_text("utf-8").splitlines()
    assert (reader.text("h1"), reader.text("#headline")) == ("teams", headline) and title == "teams"
    assert headline.count(". ") == 1 and "3 communities" in headline
    scales = reader.tab.locator("#scales a").all_text_contents()
    assert [x[:13] for x in scales] == [f"{count} communities" for count in (2, 3, 4)]
    assert [int(x[0]) for x in scales if "the best" in x] == [scan.robust[0].n_communities]
    assert "as asked" in reader.text("#scales [aria-current=true]")
    for part in ("#headline", "#search", "#scales", "#meaning"):
        assert reader.middle(part)[1] < reader.tab.viewport_size["height"] * 0.6
    assert "Support is" in reader.text("#communities")
    assert "high separation" in reader.text("#bottlenecks")


def test_the_page_says_what_the_terminal_says_and_what_was_changed_on_reading(laptop, folder):
    about, said = laptop.text("#about"), (folder / "said.txt").read_text("utf-8").splitlines()
    sentences = [x.strip() for x in said[2:] if x.endswith(".") and "..." not in x]
    assert len(sentences) > 6 and all(x in about or "--method" in x for x in sentences)
    assert "dropped 1 self-loop" in about and str(folder) not in about


def test_the_page_agrees_with_the_files(laptop, folder):
    tree, members, edges = (
        read_csv(folder / f"{name}.csv") for name in ("hierarchy", "communities", "bottlenecks")
    )

    def check(table, expected, **tolerance):
        found = laptop.table(table)
        assert laptop.text(f"#{table} .rows").endswith(f"{len(expected)} rows")
        expected = expected[list(found)].reset_index(drop=True)
        pd.testing.assert_frame_equal(found, expected, check_dtype=False, **tolerance)

    check("bottlenecks", edges[edges.source_community != edges.target_community], atol=1e-6)
    assert "All edges between two communities" in laptop.text("#bottlenecks")
    laptop.press("#between")
    check("bottlenecks", edges, atol=1e-6)
    assert laptop.text("#bottlenecks .rows") == f"10 of {len(edges)} rows"
    laptop.press("#bottlenecks >> text=Show more")
    shown = [(int(row[0]), row[-1]) for row in laptop.rows("bottlenecks")]
    assert shown == [(x.rank, f"{x.separation:.3f}") for x in edges[:50].itertuples()]
    for column, rows in tree.groupby("scale"):
        laptop.press(f"#scales >> text={len(rows)} communities")
        check("communities", rows, atol=1e-3)
        found = laptop.table("nodes")
        assert dict(found[["node", column]].values) == dict(members[["node", column]].values)

    laptop.open(folder / "explore.html", "scale=3&community=0")
    touching = edges[(edges.source_community == 0) | (edges.target_community == 0)]
    check("bottlenecks", touching, atol=1e-6)
    assert "with an end in community #0" in laptop.text("#bottlenecks")
    found, own = laptop.table("members"), members[members.communities_3 == 0].set_index("node")
    assert sorted(found.node) == sorted(own.index)
    np.testing.assert_allclose(
        found.confidence, own.confidence_communities_3[found.node], atol=1e-3
    )
    laptop.press("#between")
    leaving = touching[touching.source_community != touching.target_community]
    assert [int(row[0]) for row in laptop.rows("bottlenecks")] == leaving["rank"].tolist()[:10]
    assert "that leave community #0" in laptop.text("#bottlenecks")


def test_a_selected_node_stays_while_the_reader_drills_down_and_goes_back(reader, graph, scan):
    fine = max(scan.robust, key=lambda scale: scale.n_communities)
    reader.press("#scales >> text=2 communities")
    reader.find("a&node=b")
    reader.press("#matches a")
    assert reader.text("#node h2") == ODD[5]
    assert {row[0] for row in reader.rows("neighbours")} == set(graph[ODD[5]])
    assert reader.middle("#network .selected") == pytest.approx(reader.middle("#network"), abs=2)
    assert 0 < reader.middle("#network")[1] < reader.tab.viewport_size["height"]

    for _ in range(2):
        assert len(marked := reader.rows("children", "[aria-current=true]")) == 1
        reader.press("#children [aria-current=true] a")
        assert reader.text("#node h2") == ODD[5]
    assert marked[0][0] == f"#{fine.labels[ODD[5]]}"
    assert reader.text("#heading").startswith(f"{marked[0][0]} of 4 communities")
    assert reader.tab.locator("#tree circle").count() == 3

    reader.tab.reload()
    assert reader.text("#node h2") == ODD[5] and "of 4 communities" in reader.text("#heading")
    for heading in ("of 3 communities", "of 2 communities", "2 communities, "):
        reader.tab.go_back()
        reader.settle()
        assert heading in reader.text("#heading")
    assert not reader.tab.locator("#node").count()


def test_a_bar_of_the_tree_and_a_dot_of_the_network_can_be_chosen(reader):
    reader.press("#tree [data-level='2'][data-number='1']")
    assert reader.text("#community h2").startswith("Community #1, “")
    members = [row[0] for row in reader.rows("members")]
    reader.tab.locator("#network").scroll_into_view_if_needed()
    place = reader.middle("#network .dots:not([fill='#cfd4da']) circle").tolist()
    if reader.touch:
        reader.tab.touchscreen.tap(*place)
    else:
        reader.tab.mouse.move(*place)
        assert reader.text("#tip").split("\n")[0] in members
        reader.tab.mouse.click(*place)
    assert reader.text("#node h2") in members


def test_search_ignores_case_accents_and_unicode_form_and_covers_labels(reader):
    decomposed = unicodedata.normalize("NFD", "ZÜRICH")
    for query, name in {"zurich": 6, decomposed: 6, "lodz": 7, "</SCRIPT": 0, "東": 3}.items():
        reader.find(query)
        assert [row[0] for row in reader.rows("matches")] == [ODD[name]]
    reader.find("geneve")
    assert [row[1] for row in reader.rows("matches")] == ["Genève"] * 8
    reader.find("nobody", enter=True)
    assert "No node has" in reader.text("#found") and not reader.tab.locator("#node").count()


def test_the_network_and_the_tree_download_with_a_title_and_a_key(reader):
    for name, key in {
        "network": "with its rank: the worst",
        "tree": "Each column is a scale",
    }.items():
        figure = ElementTree.parse(reader.download(f"#save-{name} >> text=SVG")).getroot()
        texts = [text.text or "" for text in figure.findall(".//{*}text")]
        assert texts[0] == "teams" and key in " ".join(texts)
        assert len([x for x in texts if "nodes), " in x]) == 3
        assert any(ODD[0] in x for x in texts)
    if not reader.touch:  # the phone would make the same file
        image = imread(reader.download("#save-tree >> text=PNG"), "png")[::20, ::20]
        assert image.shape[1] == 200 and np.mean(np.ptp(image[..., :3], axis=2) > 0.1) > 0.5


def test_long_names_squeeze_no_column_and_do_not_bury_the_drawing(reader):
    for step in ("#headline", "#bottlenecks a"):
        reader.press(step)
        wide = "all => all.filter(x => x.scrollWidth > x.clientWidth).map(x => x.id)"
        assert reader.tab.locator("html, .table").evaluate_all(wide) == []
        boxes = "all => all.map(x => x.getBoundingClientRect().toJSON())"
        cells = reader.tab.locator("td.text:has-text('Laboratory')").evaluate_all(boxes)
        assert min(x["width"] for x in cells) > 80 and max(x["height"] for x in cells) < 55
        tags = reader.tab.locator("#network .tags rect").evaluate_all(boxes)
        frame = reader.box("#network")
        assert (
            0 < sum(x["width"] * x["height"] for x in tags) < frame["width"] * frame["height"] / 4
        )
        for a, b in itertools.combinations(tags, 2):
            across = min(a["right"], b["right"]) - max(a["left"], b["left"])
            assert across <= 0 or abs(a["top"] - b["top"]) >= a["height"]


def test_on_a_phone_one_finger_scrolls_and_two_zoom(readers, folder):
    phone = readers["phone"].open(folder / "explore.html")
    session, drawn = phone.tab.context.new_cdp_session(phone.tab), "#network .worst path"

    def swipe(*fingers):
        x, y = phone.middle("#network")
        for step in range(9):
            points = [{"x": x + u * (step + 3), "y": y + v * (step + 3)} for u, v in fingers]
            kind = "touchMove" if step else "touchStart"
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        phone.tab.wait_for_function("() => !document.getElementById('drawing').style.transform")

    before = phone.box(drawn)["width"]
    swipe((8, 0), (-8, 0))
    assert phone.box(drawn)["width"] > 1.5 * before and phone.tab.evaluate("scrollY") == 0
    before = phone.tab.get_attribute(drawn, "d")
    swipe((0, -15))
    phone.tab.wait_for_function("() => scrollY > 50")
    assert phone.tab.get_attribute(drawn, "d") == before


def test_on_a_laptop_the_mouse_drags_the_drawing(laptop):
    start, before = laptop.middle("#network"), laptop.middle("#network .worst")
    laptop.tab.mouse.move(*start)
    laptop.tab.mouse.down()
    laptop.tab.mouse.move(*start + (30, 20), steps=2)
    laptop.tab.mouse.up()
    laptop.tab.wait_for_function("() => !document.getElementById('drawing').style.transform")
    assert laptop.middle("#network .worst") == pytest.approx(before + (30, 20), abs=1)
    assert not laptop.tab.locator("#node").count()


def test_without_scripts_the_finding_shows(browser, folder):
    tab = browser.new_page(java_script_enabled=False, **DEVICES["phone"])
    tab.goto((folder / "explore.html").as_uri())
    seen = tab.inner_text("body")
    assert "are split into 3 communities" in seen and "open it in a web browser" in seen
    assert "4 communities" in seen and not tab.is_visible("#search")
    tab.close()


def test_components_are_not_passed_off_as_communities(opened):
    reader = opened(dynorc.scan_communities(nx.disjoint_union_all([nx.complete_graph(4)] * 80)))
    assert "just the network's components" in reader.text("#headline")
    assert "It has 80 components" in reader.text("#about")
    assert reader.text("#communities .rows") == "10 of 80 rows"


def test_the_page_says_what_is_weak_estimated_or_unmeasured(scan, opened):
    scales = [replace(scale, strong=False, measured=None) for scale in scan.scales]
    reader = opened(
        replace(scan, scales=scales, curvature=replace(scan.curvature, method="sketch"))
    )
    assert "is weak" in reader.text("#headline") and "weak" in reader.text("#heading")
    assert "is an estimate" in reader.text("#about")
    assert "estimated separation" in reader.text("#bottlenecks")
    assert "support" not in reader.text("#communities") and not reader.text("#missing")


def test_a_notebook_shows_the_page_even_with_no_communities(readers, tmp_path):
    scan, tab = dynorc.scan_communities(nx.complete_graph(ODD)), readers["laptop"].tab
    (tmp_path / "cell.html").write_text(
        f"<meta charset=utf-8>{scan.explore()._repr_html_()}", "utf-8"
    )
    tab.goto((tmp_path / "cell.html").as_uri())
    frame = tab.frame_locator("iframe")
    frame.locator("#nodes a").first.click()
    assert frame.locator("#node h2").text_content() == ODD[0]
    assert "No communities were found" in frame.locator("#headline").text_content()
    assert scan.reason[1:].split("; the curvature")[0] in frame.locator("#about").text_content()
    assert not frame.locator("#tree").count()


def made_up(scan, n_nodes, n_edges):
    """Blocks of 50 and of 5,000 nodes, with names and edges that are too random to compress."""
    random = np.random.default_rng(0)
    letters = random.choice(list(string.ascii_lowercase), (n_nodes, 20)).view("U20")
    nodes, ones = tuple(letters.ravel().tolist()), np.ones(n_edges)
    tails = np.arange(n_edges) % n_nodes
    steps = 1 + np.arange(n_edges) // n_nodes + 20 * random.integers(n_nodes // 50, size=n_edges)
    pairs = np.column_stack([tails, (tails + steps) % n_nodes]).astype(np.int32)
    curvature = replace(
        scan.curvature,
        network=dynorc.graph.Network(nodes, pairs, ones, ones, ones),
        pairs=pairs,
        times=np.array([4.0]),
        kappa=random.random((1, n_edges)),
        method="sketch",
        sketched_separation=random.random(n_edges),
    )
    scales = [
        replace(
            scale,
            n_communities=n_nodes // size,
            nodes=nodes,
            strong_by_community=None,
            membership=random.permutation(n_nodes).astype(np.int32) // size,
            measured=(random.random(n_nodes), random.random(n_nodes // size)),
        )
        for scale, size in zip(scan.robust, [50, n_nodes // 20], strict=True)
    ]
    scan = replace(scan, scales=scales, curvature=curvature)
    return Findings(scan, positions=random.random((n_nodes, 2)))


def test_every_one_of_100_000_nodes_is_found_with_its_neighbours(scan, readers, tmp_path):
    findings = made_up(scan, 100_000, 760_000)
    assert (tmp_path / "page.html").write_bytes(page_bytes(findings)) < 15e6
    names, pairs, node = findings.names, findings.curvature.pairs, 99_999
    reader = readers["laptop"].open(tmp_path / "page.html", f"node={names[0]}&between=no")
    assert not reader.text("#missing") and reader.text("#nodes .rows") == "10 of 100,000 rows"
    assert reader.text("#bottlenecks .rows") == "10 of 760,000 rows"
    reader.find(names[node], enter=True)
    neighbours = [names[x] for x in pairs[(pairs == node).any(axis=1)].ravel() if x != node]
    assert sorted(reader.table("neighbours").node) == sorted(neighbours)
    expected = [scale.membership[node] for scale in findings.levels]
    assert reader.table("memberships").community.tolist() == expected


@pytest.mark.parametrize("limit", ["ranks", "nodes"])
def test_a_page_that_cannot_hold_all_says_what_is_missing(
    scan, readers, tmp_path, monkeypatch, limit
):
    findings = made_up(scan, 1000, 18_000)
    monkeypatch.setattr(content, "_MOST_BYTES", 100_000 if limit == "ranks" else 25_000)
    monkeypatch.setattr(content, "_MOST_NODES", 1000)
    monkeypatch.setattr(content, "_LEAST_RANKED", 100)
    assert len(content.content(findings).script) <= content._MOST_BYTES + 3
    (tmp_path / "page.html").write_bytes(page_bytes(findings))
    reader = readers["laptop"].open(tmp_path / "page.html", "scale=20&community=19")
    edges = findings.scan.bottlenecks(findings.levels[0])
    worst = edges[(edges.source_community == 19) | (edges.target_community == 19)].iloc[0]
    assert reader.rows("bottlenecks")[0][:3] == [str(worst["rank"]), worst.source, worst.target]
    assert "complete up to rank" in reader.text("#missing")
    assert ("of the 1,000 nodes" in reader.text("#missing")) == (limit == "nodes")
    if limit == "ranks":
        reader.find(findings.names[7], enter=True)
        assert reader.text("#neighbours .rows") == f"10 of {findings.degrees[7]} rows"
    else:
        reader.find(worst.source[:6], enter=True)  # which may be the name of a node left out
        assert "holds only" in reader.text("#found") and not reader.tab.locator("#node").count()


def test_labels_and_positions_must_fit_the_graph(scan):
    with pytest.raises(dynorc.DynorcError, match="name no node"):
        scan.explore(labels={"stranger": 1})
    with pytest.raises(dynorc.DynorcError, match="positions lack the node"):
        scan.explore(positions={0: (0, 0)})
    with pytest.raises(dynorc.DynorcError, match="finite"):
        scan.explore(positions=dict.fromkeys(scan.curvature.nodes, (0, np.nan)))


def test_given_positions_are_drawn_undistorted_with_y_upwards(scan, opened):
    reader = opened(scan, positions={x: (at, 2 * at) for at, x in enumerate(scan.curvature.nodes)})
    places = "all => all.map(x => [x.cx.baseVal.value, x.cy.baseVal.value])"
    points = np.array(sorted(reader.tab.locator("#network .dots circle").evaluate_all(places)))
    steps = np.diff(points, axis=0)
    np.testing.assert_allclose(steps / steps[:, 0].mean(), [(1, -2)] * 31, atol=0.03)
