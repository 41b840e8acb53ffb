"""trace, verify, compare, publish and the RO-Crate, on a published toy."""

import hashlib
import json
import shutil
import zipfile

import pytest

from scripts.audit import publish, snapshot
from scripts.audit.across_presets import verdict_lines
from scripts.audit.chain import AuditError
from scripts.audit.compare import ABSOLUTE, RELATIVE, differences
from scripts.audit.evidence import deciding, read_evidence
from scripts.common.runner.record import sha256

TABLE = "results/published/tables/figure_4a.csv"
FIGURE = "figures/published/figure_4.png"


@pytest.fixture
def clone(toy):
    """Only what is committed."""
    toy.run("git", "clean", "--quiet", "-fdx")
    return toy


def test_trace_leads_from_a_published_figure_to_the_download(clone):
    output = clone.make("trace", f"FILE={FIGURE}")
    steps = ["<- plot_figure_4: figure_4.png", "<- tabulate", "<- measure", "<- download: toy.txt"]
    places = [output.index(step) for step in steps]
    assert places == sorted(places)
    record = json.loads((clone / "results/published/records/measure.json").read_bytes())
    commit = clone.run("git", "rev-parse", "HEAD~").strip()
    hashed = sha256(clone / TABLE)[:12]
    for fact in (f"{commit}, clean", str(record["seed"]), "numpy==", hashed, "The toy's makers"):
        assert fact in " ".join(output.split())


def test_trace_takes_any_built_file_and_refuses_others(toy):
    assert '{"draws": 5}' in toy.audit("trace", str(toy / "results/laptop/raw/draws_1.json"))
    assert "no job has recorded" in toy.audit("trace", "README.md", status=1)
    assert "no such file" in toy.audit("trace", "figures/published/none.png", status=1)
    assert "name a file" in toy.make("trace", status=2)


def test_a_claims_trace_fits_on_a_screen_and_sees_an_edit(clone):
    output = clone.make("trace", "CLAIM=is_9")
    assert len(output.splitlines()) < 24
    for fact in (
        "is_9: differs",
        "The |data| has a size (Fig. 4)",
        "test exactly",
        "figure_4a.csv where value > 0: line 2",
        "has_size in scripts/figure_4/claims.py:9",
        "changed Set late.",
        "from tabulate, measure, download",
    ):
        assert fact in " ".join(output.split())
    for table in (TABLE, "results/published/tables/claims_evidence.csv"):
        clone.replace(table, "8", "9")
        assert f"{table}: changed" in clone.audit("trace_claim", "is_9", status=1)


def test_a_claim_is_traced_in_ones_own_run_and_a_wrong_id_is_named(toy):
    assert "FILE=results/laptop/tables" in toy.make("trace", "CLAIM=is_7", "PRESET=laptop")
    assert "`make claims` writes it" in toy.make("trace", "CLAIM=is_7", "PRESET=quick", status=2)
    assert "Did you mean is_" in toy.make("trace", "CLAIM=is 8", status=2)


def test_claims_stored_without_their_evidence_still_open(tmp_path):
    (tmp_path / "claims.csv").write_text(
        "id,source,claim,paper,ours,spread,tolerance,verdict,preset,figure,timed\n"
        "a,Fig. 1,It is so,1,2,,0,differs,laptop,figure_1,False\n"
        "control1_b,Fig. 1,So is this,1,1,,0,holds,laptop,figure_1,False\n",
        encoding="utf-8",
    )
    evidence = read_evidence(tmp_path, tmp_path / "claims.csv")
    assert [(row["id"], row["ours"]) for row in deciding(evidence)] == [("a", "2")]
    assert [row["id"] for row in deciding(evidence, controls=True)] == ["control1_b"]


def test_verify_passes_on_a_clone_and_only_reports_changed_code(clone):
    assert "is the code of this checkout" in clone.make("verify")
    clone.append("src/dynorc/solver.py")
    assert "  src/dynorc/solver.py" in clone.audit("verify")


def test_an_edited_number_is_caught(clone):
    clone.replace(TABLE, "\n8,", "\n9,")
    assert f"{TABLE}: changed" in clone.make("verify", status=2)
    assert f"{TABLE}: changed" in clone.audit("trace", FIGURE, status=1)


def test_an_edit_is_caught_though_the_manifest_was_made_to_fit(clone):
    clone.replace(TABLE, "\n8,", "\n9,")
    manifest = json.loads((clone / snapshot.MANIFEST).read_bytes())
    manifest["files"][TABLE] = sha256(clone / TABLE)
    (clone / snapshot.MANIFEST).write_bytes(snapshot.manifest_bytes(manifest))
    assert f"{TABLE}: is not what tabulate" in clone.audit("verify", status=1)


@pytest.mark.parametrize(
    "path", ["results/published/records/judge_figure_4.json", str(snapshot.MANIFEST)]
)
def test_an_edited_record_or_manifest_is_caught(clone, path):
    clone.replace(path, '"laptop"', '"full"')
    assert f"{path}: changed" in clone.audit("verify", status=1)


@pytest.mark.parametrize("path", [FIGURE, "results/published/manifest.json"])
def test_a_missing_file_is_caught(clone, path):
    (clone / path).unlink()
    assert f"{path}: missing" in clone.audit("verify", status=1)


def test_an_added_file_is_caught(clone):
    clone.append("figures/published/.extra.png")
    assert "figures/published/.extra.png: added" in clone.audit("verify", status=1)


def test_a_swapped_data_set_is_caught_by_every_command(toy):
    data = "results/downloads/toy.txt"
    listed = sha256(toy / data)
    (toy / data).write_bytes(b"other data")
    assert f"{data}: changed" in toy.audit("trace", "figures/laptop/figure_4.png", status=1)
    assert f"{data}: is not what download" in toy.audit("publish", status=1)
    assert f"{data} is not the data set" in toy.snakemake(status=1)
    toy.replace("scripts/common/downloads/sources.tsv", listed, sha256(toy / data))
    assert f"{data}: is not the data set" in toy.audit("verify", status=1)


def test_compare_names_the_cell_that_differs(toy):
    assert "6 of 6 tables agree" in toy.make("compare")
    toy.replace("results/laptop/tables/figure_4a.csv", "\n8,", "\n9,")
    assert "figure_4a.csv: line 2, value is '9', not '8'" in toy.audit("compare", status=1)


def test_compare_across_presets_takes_the_shared_tables_and_the_verdicts(toy):
    toy.snakemake("--config", "preset=quick")
    assert "Comparing results/laptop/tables" in toy.make("compare")
    output = toy.make("compare", "PRESET=quick")
    assert "1 tables rest on other settings" in output  # the draws, of which quick has fewer
    assert "5 of 5 tables agree" in output
    assert "3 of 3 verdicts" in output

    shutil.rmtree(toy / "results/laptop")
    toy.replace("results/quick/tables/figure_4a.csv", "\n8,", "\n9,")
    assert "figure_4a.csv: line 2, value is '9', not '8'" in toy.audit("compare", status=1)


def test_a_verdict_left_open_is_told_from_one_that_is_reversed(tmp_path):
    for name, verdicts in (("ours", "holds inconclusive differs"), ("theirs", "holds " * 3)):
        rows = (f"{id_},{verdict},f" for id_, verdict in zip("abc", verdicts.split(), strict=True))
        (tmp_path / name).write_text("\n".join(["id,verdict,figure", *rows]), encoding="utf-8")
    count, open_heading, left_open, other_heading, reversed_ = verdict_lines(
        [(tmp_path / "ours", tmp_path / "theirs")]
    )
    assert count.startswith("1 of 3 verdicts")
    assert ("Only one" in open_heading, left_open) == (True, "  b: inconclusive; published: holds")
    assert ("differently" in other_heading, reversed_) == (True, "  c: differs; published: holds")


def test_compare_refuses_another_seed_and_an_absent_run(toy):
    toy.replace(
        "results/laptop/records/judge_figure_4.json", '"config_seed": 0', '"config_seed": 7'
    )
    assert "seed=7" in toy.audit("compare", status=1)
    shutil.rmtree(toy / "results/laptop")
    assert "no table to compare" in toy.audit("compare", status=1)


@pytest.mark.parametrize(
    ("header", "ours", "theirs", "agree"),
    [
        ("x", "0.50001", "0.5", True),
        ("x", "0.51", "0.5", False),
        ("x", "-1e-09", "0", True),
        ("x", "nan", "0.5", False),
        ("x", "100001", "100000", False),
        ("x", "sd 0.12341 over 5", "sd 0.1234 over 5", True),
        ("x", "VA1", "VA2", False),
        ("x", "1\n2", "1", False),
        ("x,cpu_seconds", "1,5", "1,9", True),
        ("ours,timed", "2,True", "3,True", True),
        ("outcome,decides,timed", "fails,False,True", "undecided,True,True", True),
        ("ours,timed", "2,False", "3,False", False),
    ],
)
def test_the_tolerances(tmp_path, header, ours, theirs, agree):
    for name, text in (("ours", ours), ("theirs", theirs)):
        (tmp_path / name).write_text(f"{header}\n{text}\n", encoding="utf-8")
    found = list(differences(tmp_path / "ours", tmp_path / "theirs", RELATIVE, ABSOLUTE))
    assert (not found) == agree


def test_publish_refuses_a_dirty_tree_and_stale_code(toy):
    toy.append("scripts/figure_1/plot.py")
    assert "clean commit" in toy.audit("publish", status=1)
    toy.commit()
    assert "scripts/figure_1/plot.py: changed since the run" in toy.audit("publish", status=1)


def test_publish_refuses_a_stale_setting(toy):
    toy.replace("config.yaml", "draws: 5", "draws: 6")
    toy.commit()
    assert "rule draw: would run again" in toy.audit("publish", status=1)
    toy.audit("verify")  # the old snapshot is whole


def test_publish_refuses_too_large_a_snapshot(toy):
    toy.replace("scripts/audit/publish.py", "25_000_000", "1_000")
    toy.commit()
    assert "The largest files are" in toy.audit("publish", status=1)


def test_publish_refuses_an_absolute_path():
    with pytest.raises(AuditError, match="a.csv would publish a private"):
        publish.check_nothing_private({"a.csv": b"file\n/home/ada/graph.gml\n"})


def pages(project):
    return [
        (project / name).read_text(encoding="utf-8") for name in ("README.md", "docs/report.md")
    ]


def test_both_pages_answer_the_abstract_but_only_for_the_verdicts_of_the_run(clone):
    for page, path in zip(pages(clone), ("docs/report.md", ""), strict=True):
        assert f"|The data are small.|Yes.|[Fig. 4]({path}#figure-4)|\n" in page
        assert "|They are larger.|No answer is written for this run's verdict on `is_9`.|" in page
        assert "for another verdict" not in page


def test_the_report_gives_the_explorations_verdicts_as_unconfirmed(clone):
    _, report = pages(clone)
    for fact in (
        "Of the paper's 2 statements, 1 holds as stated and 1 differs.",
        "These verdicts are unconfirmed",
        "1 of the tests were set or changed",
        f"Its {len(list((clone / snapshot.RECORDS).iterdir()))} jobs took",
        "1 commit, and none of them had uncommitted changes",
        "(../scripts/figure_4/caption.rst)",
        "\n|The \\|data\\| has a size|9|8|**differs** (1)|`is_9`|\n",
        "\n|The \\|data\\| has a size|8|fails|`is_7`|\n",
        "\n1. One byte is missing.",
        "- It is a toy.",
    ):
        assert fact in report
    assert "no erratum" not in report


def test_a_fresh_seed_confirms_a_verdict_unless_it_moves_or_its_test_has_changed(toy):
    explored = "id,seed,verdict,changed\nis_8,5,holds,\nis_9,5,holds,\nis_7,5,fails,\n"
    (toy / "scripts/common/claims/exploration.csv").write_text(explored, encoding="utf-8")
    change = '[[change]]\nwhat = "It is stricter."\nbefore.is_7 = "passes"\n'
    toy.append("scripts/common/claims/after_freeze.toml", change)
    toy.commit()
    assert "After: not yet run again." in " ".join(toy.audit("trace_claim", "is_7").split())

    toy.make("paper", "PRESET=full", "CORES=2")
    toy.make("publish", "PRESET=full")
    _, report = pages(toy)
    for fact in (
        "1 holds as stated and 1 is not stable.",
        "It confirmed 1 of the 2 verdicts",
        "|8|8|holds|`is_8`|",
        "|**not stable**: differs (exploration: holds) (1)|`is_9`|",
        "\n1. The test is: exactly.",
        "|fails†|`is_7`|",
        "|It is stricter.|`is_7`|passes|**fails**|",
    ):
        assert fact in report
    assert "One byte is missing" not in report
    assert "unconfirmed" not in report
    assert "not stable; the exploration: holds" in toy.audit("trace_claim", "is_9")
    traced = " ".join(toy.audit("trace_claim", "is_7").split())
    assert "It is stricter. Before: passes. After: fails." in traced


def test_rejudge_takes_the_readers_tolerance_and_runs_no_job(clone):
    assert "3 of 3 verdicts" in clone.make("rejudge")
    output = clone.make("rejudge", "ARGS=figure_4.tolerance=1")
    assert "is_9: holds; published: differs" in output
    assert "is_9" in (clone / "results/rejudged/claims.csv").read_text(encoding="utf-8")
    assert not (clone / "results/laptop").exists()
    assert "Did you mean 'tolerance'" in clone.audit("rejudge", "figure_4.tolerence=1", status=1)
    assert "is not of the form" in clone.audit("rejudge", "tolerance", status=1)


def test_the_crate_holds_every_job_and_file(clone):
    clone.make("crate")
    with zipfile.ZipFile(clone / "results/ro-crate.zip") as archive:
        content = {name: archive.read(name) for name in archive.namelist()}
    graph = json.loads(content["ro-crate-metadata.json"])["@graph"]
    actions = {entity["name"]: entity for entity in graph if entity["@type"] == "CreateAction"}
    assert set(actions) == {path.stem for path in (clone / snapshot.RECORDS).iterdir()}
    assert {"@id": FIGURE} in actions["plot_figure_4"]["result"]
    hashes = {entity["@id"]: entity.get("sha256") for entity in graph}
    assert hashes[FIGURE] == hashlib.sha256(content[FIGURE]).hexdigest()


def test_estimate_multiplies_measured_time_by_planned_jobs(toy):
    path = toy / "results/laptop/records/draw,batch=0.json"
    measured = json.loads(path.read_bytes()) | {"preset": "full", "cpu_seconds": 5400}
    (toy / "results/full/records").mkdir(parents=True)
    toy.append("results/full/records/draw.json", json.dumps(measured))
    assert "The preset full: 3.0 core-hours in 10 jobs" in toy.audit("estimate")
