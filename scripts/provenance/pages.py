"""The prose that is generated from the published results: two pages, and the README's summary."""

from pathlib import Path

from scripts.provenance import snapshot
from scripts.provenance.evidence import deciding, read_evidence
from scripts.provenance.gallery import gallery
from scripts.provenance.markdown import tally
from scripts.provenance.replication import replication_report

README, GALLERY, REPORT = Path("README.md"), Path("docs/gallery.md"), Path("docs/report.md")
BEGIN, END = "<!-- claims:begin -->", "<!-- claims:end -->"


def generated_pages() -> dict[Path, str]:
    """What each page should hold, given the snapshot."""
    manifest, evidence = snapshot.read_manifest(), read_evidence(snapshot.TABLES, snapshot.CLAIMS)
    pages = {
        GALLERY: gallery(evidence, manifest["preset"], manifest["seed"]),
        REPORT: replication_report(evidence, manifest),
    }
    before, begin, rest = README.read_text(encoding="utf-8").partition(BEGIN)
    _, end, after = rest.partition(END)
    if begin and end:
        counts = tally(deciding(evidence), manifest["preset"])
        pages[README] = f"{before}{BEGIN}\n{counts}\n{END}{after}"
    return pages
