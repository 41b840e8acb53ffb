"""A benchmark's tables and records, and the numbers that pages quote."""

import json
import runpy
from pathlib import Path

import pytest

from benchmarks import harness
from scripts.audit import quotes
from scripts.audit.chain import AuditError
from scripts.audit.trace import trace
from scripts.audit.verify import verify_benchmarks
from scripts.common.runner.record import processor_model, sha256

ROOT = Path(__file__).parents[2]
TABLE = Path("results/benchmarks/toy_ratios.csv")
BENCHMARK = """
from pathlib import Path
from benchmarks.harness import data_file, main

def ratios():
    data_file(Path("src/library.py").resolve())
    yield {"graph": "a|b", "edges": 12345, "ratio": 3251.7}
    yield {"graph": "power grid", "edges": 7, "ratio": 0.12345, "note": "x"}

def sizes():
    yield {"where": Path("where.txt").read_text()}

main(ratios, sizes)
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {"benchmarks/toy.py": BENCHMARK, "src/library.py": "A = 1", "where.txt": "here"}
    for name, text in files.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text, encoding="utf-8")

    def run(*arguments):
        monkeypatch.setattr("sys.argv", ["toy", *arguments])
        runpy.run_path(str(tmp_path / "benchmarks/toy.py"), run_name="__main__")

    run()
    return run


def test_a_table_can_be_traced_and_an_edit_to_it_is_caught(run, capsys):
    trace(str(TABLE))
    shown = " ".join(capsys.readouterr().out.split())
    facts = ("benchmarks.toy.ratios", "benchmarks/toy.py", sha256("src/library.py"), "python==")
    assert all(fact in shown for fact in (*facts, " ".join(processor_model().split())))
    verify_benchmarks()
    TABLE.write_bytes(TABLE.read_bytes().replace(b"3251", b"9251"))
    TABLE.with_name("added.csv").touch()
    with pytest.raises(AuditError, match="(?s)is not what toy_ratios wrote.*added.csv: has no rec"):
        verify_benchmarks()


def test_one_part_reruns_alone_and_a_private_path_is_refused(run):
    def started():
        paths = sorted(harness.RECORDS.iterdir())
        return [json.loads(path.read_bytes())["started"] for path in paths]

    before = started()
    run("sizes")
    after = started()
    assert after[0] == before[0] and after[1] > before[1]
    Path("where.txt").write_text("/home/ada/graph.csv", encoding="utf-8")
    run("--no-save")
    with pytest.raises(SystemExit, match="private"):
        run("sizes")
    assert started() == after
    verify_benchmarks()


@pytest.mark.parametrize(
    ("request_", "expected"),
    [
        ("figure toy_ratios max ratio", "3,250"),
        ("figure toy_ratios ratio:.1f where 'graph=power grid'", "0.1"),
        ("figure toy_ratios mean edges:.0f where edges=7|12345", "6176"),
        ("figure toy_ratios processor", processor_model().split()[0]),
        ("table toy_ratios graph ratio='over POT'", "|graph|over POT|\n|---|---|\n"),
        ("table toy_ratios", "|a\\|b|12,345|3,250|–|\n|power grid|7|0.123|x|"),
    ],
)
def test_a_page_quotes_the_table(run, request_, expected):
    page = Path("README.md")
    page.write_text(f"It is <!--{request_}-->stale<!--end-->.", encoding="utf-8")
    with pytest.raises(AuditError, match="README.md: quotes other numbers"):
        verify_benchmarks()
    text = quotes.outdated_pages()[page]
    assert expected in text and "stale" not in text
    page.write_text(text, encoding="utf-8")
    verify_benchmarks()


def test_a_template_quotes_benchmarks_and_published_tables_with_no_markers(run):
    Path("results/published/tables").mkdir(parents=True)
    Path("results/published/tables/leads.csv").write_text("k,ours\na,0.618\nb,\n", encoding="utf-8")
    for lead in ("ours:.1f where k=a", "mean ours:.1f"):
        Path("t.md").write_text(f"{{toy_ratios max ratio}}, {{leads {lead}}}\n", encoding="utf-8")
        assert "-->\n\n3,250, 0.6\n\n<!--" in quotes.filled("<!--template t.md-->stale<!--end-->")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a <!--figure toy_ratios ratio--><!--end-->", "no single ratio"),
        ("a <!--figure toy_ratios max rate--><!--end-->", "no column rate"),
        ("a <!--figure toy_ratios ratio where graph=c--><!--end-->", "no row"),
        ("a <!--figure absent ratio--><!--end-->", "no table"),
        ("a\n<!--figure toy_ratios max ratio--><!--end-->", "begins a line"),
        ("<!--table toy_ratios--> prose <!--table toy_sizes--><!--end-->", "has no <!--end-->"),
    ],
)
def test_a_quote_that_cannot_be_filled_is_refused(run, text, cause):
    with pytest.raises(AuditError, match=cause):
        quotes.filled(text)


def test_the_committed_tables_match_their_records_and_the_docs(monkeypatch):
    monkeypatch.chdir(ROOT)
    verify_benchmarks()
