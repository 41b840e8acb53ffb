"""The real rules, planned but not run, and the snapshot that was published from them."""

import re
from collections import Counter
from pathlib import Path

import pytest

from scripts.audit import pages, rejudge, snapshot
from scripts.audit.compare import ABSOLUTE, RELATIVE, differences
from scripts.audit.evidence import EVIDENCE
from scripts.audit.privacy import check_nothing_private
from scripts.audit.publish import LARGEST_BYTES
from scripts.audit.summary import standing
from scripts.common.claims.after_freeze import changes_by_claim
from scripts.common.claims.claim import (
    HOLDS,
    JUDGED_COLUMNS,
    NOT_JUDGED,
    Stability,
    read_rows,
    write_rows,
)
from scripts.common.layout import AFTER_FREEZE, FIGURES, JUDGED, about, possible


def plan(project, *arguments):
    """Each job's lines in Snakemake's plan, as lists: input, output, log, resources."""
    text = project.snakemake("--dry-run", "--forceall", *arguments)
    jobs = []
    for rule, lines in re.findall(r"rule (\w+):\n((?: .*\n)+)", text):
        fields = {key: value.split(", ") for key, value in re.findall(r" {4}(\w+): (.*)", lines)}
        if "output" in fields:
            jobs.append({"rule": rule, **fields})
    return jobs


def downstream(jobs, start):
    """The outputs that change with the files whose paths begin with `start`."""
    changed, waiting = set(), jobs
    while hit := [
        job
        for job in waiting
        if any(p.startswith(start) or p in changed for p in job.get("input", []))
    ]:
        changed.update(path for job in hit for path in job["output"])
        waiting = [job for job in waiting if job["output"][0] not in changed]
    return changed


@pytest.fixture
def published(checkout, monkeypatch):
    monkeypatch.chdir(checkout.path)
    return snapshot.read_manifest()


@pytest.fixture
def awaited(published):
    """The claims with a change after the freeze that the published run does not have yet."""
    rows = read_rows(snapshot.TABLES / EVIDENCE)
    run_again = {row["id"] for row in rows if row["stability"] == Stability.REVISED}
    return changes_by_claim(Path(AFTER_FREEZE)).keys() - run_again


def test_each_figure_states_what_it_needs(checkout):
    jobs = plan(checkout, "--config", "preset=quick")
    scans = ("scan_neurons_markov", "louvain_scan", "real_markov_scan")
    optimised = tuple(f"results/quick/raw/{name}" for name in scans)
    for need, start in (("downloads", "results/downloads/"), ("pygenstability", optimised)):
        lost = downstream(jobs, start)
        assert possible([need]) == (
            [name for name in FIGURES if f"figures/quick/{name}.png" not in lost],
            [
                name
                for name in JUDGED
                if lost.isdisjoint(
                    [f"figures/quick/{name}.png", f"results/quick/tables/claims/{name}.csv"]
                )
            ],
        )
    synthetic = plan(checkout, "synthetic", "--config", "preset=quick")
    assert "download" not in {job["rule"] for job in synthetic}


def test_without_pygenstability_the_rest_is_built_and_the_lost_targets_are_named(
    checkout, tmp_path
):
    hidden = 'import sys\nsys.modules["pygenstability"] = None\n'
    (tmp_path / "sitecustomize.py").write_text(hidden, encoding="utf-8")
    checkout.environment["PYTHONPATH"] = str(tmp_path)
    rules = {job["rule"] for job in plan(checkout, "--config", "preset=quick")}
    assert "plot_figure_s2" in rules and not rules & {"louvain_scan", "scan_neurons_markov"}
    shown = checkout.snakemake("-n", "figure_s3", status=2)
    assert re.search("need PyGenStability.*figure_4, figure_s3, figure_controls.* claims", shown)


def test_full_plans_every_published_table_and_each_job_has_a_log_and_resources(checkout, published):
    jobs = plan(checkout, "--config", "preset=full")
    for job in jobs:
        assert {"mem_mb", "runtime"} <= {item.split("=")[0] for item in job["resources"]}, job
    assert max(Counter(job["log"][0] for job in jobs).values()) == 1
    assert len(jobs) < 5000
    planned = {snapshot.published_path(path) for job in jobs for path in job["output"]}
    assert {path for path in published["files"] if "/records/" not in path} <= planned


def test_the_snapshot_is_small_and_names_no_one(checkout, published):
    files = {path: (checkout / path).read_bytes() for path in published["files"]}
    assert sum(map(len, files.values())) < LARGEST_BYTES
    check_nothing_private(files)


def test_the_snapshot_has_the_papers_sizes_and_judges_every_claim(published):
    verdicts = [row["verdict"] for row in read_rows(snapshot.CLAIMS)]
    assert published["preset"] == "full"
    assert len(verdicts) >= 20
    assert NOT_JUDGED not in verdicts


def test_the_report_has_a_cause_for_each_claim_that_does_not_simply_hold(awaited):
    explained = {
        (id_, verdict)
        for name in FIGURES
        for verdict, causes in about(name)["why"].items()
        for id_ in " ".join(causes).split()
    }
    rows = {row["id"]: standing(row) for row in read_rows(snapshot.CLAIMS)}
    assert {id_ for id_, _ in explained} <= rows.keys() | awaited
    needed = {row for row in rows.items() if row[1] != HOLDS and row[0] not in awaited}
    assert needed <= explained


def test_the_judges_give_the_published_verdicts_unless_a_change_is_declared(
    awaited, tmp_path, monkeypatch
):
    monkeypatch.setattr(rejudge, "FOLDER", tmp_path / "again")
    rejudge.rejudge([])
    for table in (snapshot.TABLES / "claims").iterdir():
        both = {tmp_path / "ours": rejudge.FOLDER / "claims" / table.name, tmp_path / "then": table}
        for kept, whole in both.items():
            frozen = [row for row in read_rows(whole) if row["id"] not in awaited]
            write_rows(frozen, kept, JUDGED_COLUMNS)
        assert not list(differences(*both, RELATIVE, ABSOLUTE))


def test_a_declared_change_starts_from_the_published_verdict(awaited):
    verdicts = {row["id"]: row["verdict"] for row in read_rows(snapshot.TABLES / EVIDENCE)}
    for name, changes in changes_by_claim(Path(AFTER_FREEZE)).items():
        before = verdicts.get(name, "none") if name in awaited else changes[0].before[name]
        assert {change.before[name] for change in changes} == {before}


def test_the_readme_and_the_report_match_the_published_tables(awaited):
    generated = pages.generated_pages()
    assert set(generated) == {pages.README, pages.REPORT}
    if awaited:
        pytest.skip("the pages are written anew when the declared changes have been run")
    for page, text in generated.items():
        assert page.read_text(encoding="utf-8") == text
    assert "No answer is written" not in generated[pages.REPORT]


@pytest.mark.parametrize("table", ["figure_4i", "figure_s2a"])
def test_a_panel_rests_on_no_other_panels_data(checkout, table):
    jobs = plan(checkout, f"results/quick/tables/{table}.csv", "--config", "preset=quick")
    outputs = " ".join(path for job in jobs for path in job["output"])
    assert not re.search("UCTE|grid|four_blocks|lfr", outputs)
