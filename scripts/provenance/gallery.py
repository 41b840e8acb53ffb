"""The gallery: each published figure with its caption, its tables and the test of each verdict."""

import re
from collections import Counter
from pathlib import Path

from scripts.layout import FIGURES, figure_of_table, figure_title
from scripts.provenance import snapshot
from scripts.provenance.evidence import CONTROLS, EVIDENCE, Row, deciding
from scripts.provenance.markdown import VERDICTS, by_text, escaped, links, table, tally
from scripts.provenance.snapshot import TABLES


def gallery(evidence: list[Row], preset: str, seed: int) -> str:
    claims, controls = deciding(evidence), deciding(evidence, controls=True)
    every_table = sorted(TABLES.glob("*.csv"))
    lines = [
        "# Gallery",
        "",
        "<!-- Written by `make publish`. Edit report/*.rst or scripts/provenance/gallery.py. -->",
        *_overview(claims, preset, seed),
    ]
    for name in FIGURES:
        tables = [path for path in every_table if figure_of_table(path.stem) == name]
        command = f"snakemake --cores 2 {name} --config preset={preset} seed={seed}"
        lines += [
            *("", f"## {figure_title(name)}"),
            *("", f"![{figure_title(name)}](../{snapshot.FIGURES}/{name}.png)"),
            *("", _caption(name)),
            *("", "```sh", command, "```"),
            *("", f"{links([snapshot.FIGURES / f'{name}.pdf', *tables])}."),
            *_verdicts([row for row in claims if row["figure"] == name]),
        ]
    if rows := [row for row in claims if row["figure"] not in FIGURES]:
        lines += ["", "## Claims without a figure", *_verdicts(rows)]
    if controls:
        about = "These are our own questions, so they count neither for nor against the paper."
        lines += ["", "## Results of the controls", "", about, *_verdicts(controls)]
    if tables := sorted(TABLES.glob("table_*")):
        lines += ["", "## Supplementary tables", "", f"`make tables` writes {links(tables)}."]
    return "\n".join([*lines, *_changed_tests(claims + controls)]) + "\n"


def _overview(claims: list[Row], preset: str, seed: int) -> list[str]:
    count = Counter(row["verdict"] for row in claims)
    meanings = [[name, str(count[name]), words[0]] for name, words in VERDICTS.items()]
    files = [
        path for path in (snapshot.CLAIMS, TABLES / EVIDENCE, TABLES / CONTROLS) if path.exists()
    ]
    return [
        *("", f"{tally(claims, preset)} The seed is {seed}."),
        "The [replication report](report.md) is the short form of this page.",
        *("", *table(["verdict", "statements", "meaning"], meanings)),
        "",
        "[Code computes each verdict](verdicts.md). Every reading of a statement is tested, "
        "and the tables below show the reading that is kindest to the paper. `make trace CLAIM=ID` "
        "shows them all, and a number after ± is half a 95% confidence interval. The same results "
        f"are in {links(files)}.",
    ]


def _verdicts(rows: list[Row]) -> list[str]:
    if not rows:
        return []
    cells = [
        [
            f"`{row['id']}`",
            f"{escaped(row['claim'])} ({escaped(row['source'])})",
            f"**{row['verdict']}**",
            *(escaped(row[column]) for column in ("reading", "paper")),
            escaped("; ".join(filter(None, (row["ours"], row["spread"])))),
            escaped(row["tolerance"]),
        ]
        for row in rows
    ]
    header = ["id", "statement", "verdict", "reading", "paper", "ours", "test"]
    return ["", *table(header, cells), *by_text(rows, "note")]


def _changed_tests(rows: list[Row]) -> list[str]:
    if not (changes := by_text(rows, "changed")):
        return []
    about = (
        "A test that is chosen with its result in sight is weaker evidence than one fixed before. "
        "The use of confidence intervals came after a first run of every figure, and so did these:"
    )
    return ["", "## Tests set or changed after their result was seen", "", about, *changes]


def _caption(name: str) -> str:
    """The report's caption. Of reStructuredText, only literals and scripts need translating."""
    text = Path(f"report/{name}.rst").read_text(encoding="utf-8").strip()
    text = re.sub(r"(?:\\ )?:(sub|sup):`([^`]*)`(?:\\ )?", r"<\1>\2</\1>", text)
    text = re.sub(r":math:`([^`]*)`", r"$\1$", text)
    return text.replace("``", "`")
