"""Which edits change the fingerprint of a job's code, and records of every format."""

import json
import shutil
from pathlib import Path

import pytest

from scripts.audit.chain import AuditError, Chain, changed_code, read_records
from scripts.common.runner.fingerprint import fingerprints

STORED = Path(__file__).with_name("stored")
JOB = {"function": "scripts.a.work", "params": {"method": "by_setting"}, "wildcards": {}}
JOB["packages"] = {"python": "3.11", "Scikit_Learn": "1.8"}
SOURCES = {
    "a.py": '''"""A module."""
from b import aliased as other, imported_only
def work(job):
    """Works."""
    return helper(1), other(), getattr(b, "by_string"), getattr(b, f"draw_{job.kind}")
def helper(x):
    return b.distant(x + 2)  # why
def sibling():
    return only_for_sibling(3)
''',
    "b.py": """LIMIT = 4
TITLE = "A title"
__version__ = "1.0"
def distant(x):
    if x > LIMIT: raise ValueError(f"{x} is too much for {__version__}")
    return 5
def aliased(): return 6
def by_string(): return 7
def draw_nodes(): return 8
def by_setting(): return 9
def imported_only(): return 10
def only_for_sibling(): return 11
@registered
def decorated(): return 12
class Result:
    def method(self): return 13
def __getattr__(name): return False
""",
    "envs/run.txt": "jupyterlab==4.5\nscikit-learn==1.8 \\\n    --hash=sha256:abc\n",
    "scripts/common/runner/run.py": "print('Error in a job')",
}


def after(old="", new=""):
    assert any(old in text for text in SOURCES.values())
    return fingerprints({k: v.replace(old, new).encode() for k, v in SOURCES.items()}, JOB)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("A module.", "More words."),
        ('    """Works."""\n', ""),
        ("# why", "# because"),
        ("(x + 2)", "(\n        x+2,\n    )"),
        ("(3)", "(0)"),
        ("A title", "Another"),
        ('"1.0"', '"1.1"'),
        ("too much", "too large"),
        ("Error in", "Failure of"),
        ("jupyterlab==4.5", "jupyterlab==4.6"),
        ("return 10", "return 0"),
        ("return 11", "return 0"),
        ("LIMIT = 4\n", "LIMIT = 4\ndef new(): pass\n"),
    ],
)
def test_an_edit_that_the_job_cannot_notice(old, new):
    assert after(old, new) == after()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *((f"return {number}\n", "return 0\n") for number in (5, 6, 7, 8, 9, 12, 13)),
        ("x + 2", "x - 2"),
        ("helper(1)", "helper(1.0)"),
        ("helper(1)", "helper(True)"),
        ("False", "0"),
        ("False", "None"),
        ("LIMIT = 4", "LIMIT = 5"),
        ("LIMIT = 4", "LIMIT = ("),
        ("learn==1.8", "learn==1.9"),
        ("ValueError", "KeyError"),
    ],
)
def test_an_edit_that_it_can(old, new):
    assert after(old, new) != after()


@pytest.mark.parametrize(("version", "after_a_comment"), [(1, ["plot.py"]), (2, [])])
def test_a_stored_record_opens_and_knows_its_code(tmp_path, monkeypatch, version, after_a_comment):
    monkeypatch.chdir(tmp_path)
    shutil.copy(STORED / f"record_{version}.json", tmp_path)
    code = Path(shutil.copy(STORED / "plot.txt", "plot.py"))
    [record] = Chain(tmp_path).behind(["figures/laptop/figure_1.png"])
    assert (record["format"], changed_code([record])) == (version, [])
    code.write_bytes(code.read_bytes() + b"# a comment\n")
    assert changed_code([record]) == after_a_comment
    code.write_bytes(code.read_bytes().replace(b"Figure", b"Fig."))
    assert changed_code([record]) == ["plot.py"]


def test_a_record_from_a_later_release_is_refused(tmp_path):
    (tmp_path / "job.json").write_text(json.dumps({"format": 99}), encoding="utf-8")
    with pytest.raises(AuditError, match="has format 99"):
        read_records(tmp_path)
