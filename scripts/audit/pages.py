"""The prose that is generated from the published results: the report, and a table in the README."""

from pathlib import Path

from scripts.audit import snapshot
from scripts.audit.evidence import read_evidence
from scripts.audit.replication import replication_report
from scripts.audit.summary import abstract_table

README, REPORT = Path("README.md"), Path("docs/report.md")
BEGIN, END = "<!-- claims:begin -->", "<!-- claims:end -->"


def generated_pages() -> dict[Path, str]:
    """What each page should hold, given the snapshot."""
    manifest, evidence = snapshot.read_manifest(), read_evidence(snapshot.TABLES, snapshot.CLAIMS)
    pages = {REPORT: replication_report(evidence, manifest)}
    before, begin, rest = README.read_text(encoding="utf-8").partition(BEGIN)
    _, end, after = rest.partition(END)
    if begin and end:
        claims = abstract_table(evidence, REPORT.as_posix())
        pages[README] = f"{before}{BEGIN}\n\n{claims}\n\n{END}{after}"
    return pages
