"""A user's method beside the published scores."""

import re
from importlib import invalidate_caches

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from scripts.common.job import Job, JobError, Named
from scripts.common.raw import save_raw
from scripts.common.tidy import read_table, write_table
from scripts.own_method.plot import plot_own_method
from scripts.own_method.runs import own_method_real_networks
from scripts.own_method.source import source_hash
from scripts.own_method.tables import differences, tabulate_own_method
from scripts.own_method.worker import Worker

RING = nx.to_scipy_sparse_array(nx.ring_of_cliques(2, 4))
HEAD = "import os, time\ndef communities(adjacency, seed, case):\n    n = adjacency.shape[0]\n"


def method(folder, text):
    (folder / "my method.py").write_text(text, encoding="utf-8")
    return folder / "my method.py"


def test_a_baseline_given_as_ones_own_method_repeats_its_published_scores(project, tmp_path):
    (tmp_path / "beside.py").write_text("from scripts.baselines.louvain import *", encoding="utf-8")
    file = method(tmp_path, "from beside import communities\nTITLE = '=Mine $'")
    few = "own_method={data_sets: [block_model], graphs: 2, parts: 1}"
    arguments = ("own_method", "--config", f"method={file}", few)
    shown = project.snakemake(*arguments)
    assert "other graphs" not in shown
    assert all("own_method" in rule for rule in re.findall(r"rule (\w+):", shown))
    table = read_table(project / "results/laptop/tables/own_method.csv")
    itself = table[table.rival == "Modularity"]
    assert itself.graphs.tolist() == [20] + [2] * 10 and set(table.method) == {"'=Mine $"}
    assert itself.difference.abs().max() < 1e-5  # the published scores have five digits
    assert "Every link holds" in project.audit("trace", "figures/laptop/own_method.png")
    records = b"".join(path.read_bytes() for path in project.path.glob("results/laptop/records/*"))
    assert b"my method" not in records and b"own_method.graphs=2" in records


def test_an_edit_to_a_module_beside_the_file_counts_as_an_edit(tmp_path):
    file = method(tmp_path, "def communities(*_):\n    import numpy, first")
    (tmp_path / "first.py").write_text("from second import x", encoding="utf-8")

    def after(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        invalidate_caches()
        return source_hash.__wrapped__(file)

    assert after("second.py", "x = 1") != after("second.py", "x = 2") == after("unused.py", "")


def test_errors_crashes_and_wrong_results_are_each_named(tmp_path):
    wrong = {
        "None": "returned nothing",
        "[0] * (n - 1)": r"a list of shape \(7,\).*8 rows",
        "[[0] * n] * 2": r"shape \(2, 8\)",
        "dict.fromkeys(range(n), 0)": "a dict",
        "[{0, 1}, set(range(2, n))]": "2 items, one of them a set",
        "[[0, 1], [2]]": "2 items, one of them a list",
        "[float('nan')] * n": "not whole",
    }
    failed = {"1 / 0": "ZeroDivisionError.*line 4", "exit(3)": "SystemExit", "os._exit(1)": "died"}
    with Worker(method(tmp_path, f"{HEAD}    return eval(case)"), {}, 60) as worker:

        def run(case):
            worker.parameters = {"case": case}
            return worker.run(RING, 0)

        for case, message in wrong.items():
            with pytest.raises(JobError, match=message):
                run(case)
        assert run("['a', 'b'] * 4").labels.max() == 1 and worker.title() == "my method"
        for case, message in failed.items():
            outcome = run(case)
            assert outcome.status == "failed" and re.search(message, outcome.detail)


@pytest.mark.parametrize(
    ("text", "message"), [("def f(:", "SyntaxError"), ("def cluster(): pass", "must define")]
)
def test_a_file_without_the_function_is_refused(tmp_path, text, message):
    with Worker(method(tmp_path, text), {}, 60) as worker, pytest.raises(JobError, match=message):
        worker.run(RING, 0)


def test_a_method_that_hangs_is_ended(tmp_path):
    with Worker(method(tmp_path, f"{HEAD}    time.sleep(600)"), {"case": 0}, 0.2, 2) as worker:
        assert worker.run(RING, 0).status == "timed out"
        with pytest.raises(JobError, match="seems to hang.*limit_seconds"):
            worker.run(RING, 0)


def test_differences_are_paired_by_graph_and_leave_out_what_did_not_finish():
    yours, theirs = [0.9, 0.7, np.nan, 0.3, 0.2, 0.4], [0.8, 0.4, 0.1, 0.3, 0.1, 0.2]
    runs = pd.concat(
        pd.DataFrame({"graph": range(6), "level": [1, 1, 1, 2, 2, 2], "score": scores}).assign(
            method=name, yours=name == "A", data_set="lfr", error=np.nan
        )
        for name, scores in (("A", yours), ("B", theirs))
    )
    runs["status"] = np.where(runs.score.isna(), "failed", "finished")
    table = differences(runs).set_index("level").loc[[1, 2, "all"]]
    errors = [0.1, 0.1 / np.sqrt(3)]
    assert (table.graphs.tolist(), table.unfinished.tolist()) == ([2, 3, 5], [1, 0, 1])
    assert table.difference.tolist() == pytest.approx([0.2, 0.1, 0.15])
    assert table.rival_score.tolist() == pytest.approx([0.6, 0.2, 0.4])
    assert table.standard_error.tolist() == pytest.approx([*errors, np.hypot(*errors) / 2])


def test_the_real_networks_are_paired_where_a_rival_has_a_score(tmp_path):
    def written(name, **columns):
        write_table(pd.DataFrame(columns), tmp_path / name)
        return tmp_path / name

    names, edges = ["a", "b", "c"], {"source": [0, 2], "target": [1, 3]}
    published = written(
        "published",
        network=names,
        method="Rival",
        status=["finished", "finished", "too large"],
        runs=2,
        ari=[0.5, 0.7, None],
    )
    files = Named(
        edges=[written(f"{name}.edges.csv", **edges) for name in names],
        labels=[written(f"{name}.labels.csv", node=range(4), label=list("xxyy")) for name in names],
        published=published,
    )
    text = "from scipy.sparse.csgraph import connected_components as pieces\n"
    file = method(tmp_path, f"{text}def communities(a, seed): return pieces(a)[1]")
    params = Named(path=file, parameters={}, limit_seconds=60, repeats=None)
    own_method_real_networks(Job(files, Named(scores=tmp_path / "raw"), params))
    save_raw(tmp_path / "trial", title="Mine")
    inputs = Named(real_networks=tmp_path / "raw", real_scores=published, trial=tmp_path / "trial")
    outputs = Named(differences=tmp_path / "differences", runs=tmp_path / "runs")
    tabulate_own_method(Job(inputs, outputs))
    [row] = read_table(outputs.differences).itertuples()
    assert (row.graphs, row.difference, row.standard_error) == (2, 0.4, 0.1)
    plot_own_method(Job(outputs, Named(png=tmp_path / "figure.png")))
    assert (tmp_path / "figure.png").stat().st_size > 10_000
