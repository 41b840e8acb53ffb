"""The prose that is generated from the published results: the gallery and the README's summary."""

import re
from collections import Counter
from pathlib import Path

from scripts.layout import FIGURES, figure_of_table, figure_title
from scripts.provenance import snapshot
from scripts.provenance.evidence import CONTROLS, EVIDENCE, Row, deciding, read_evidence
from scripts.tables import claim

README, GALLERY = Path("README.md"), Path("docs/gallery.md")
BEGIN, END = "<!-- claims:begin -->", "<!-- claims:end -->"
_TABLES = snapshot.RESULTS / "tables"

# Each verdict: what it means, and how to say it of one statement and of several.
_VERDICTS = {
    claim.HOLDS: ("It holds as stated.", "holds as stated", "hold as stated"),
    claim.HOLDS_WITH_CODE: (
        "It holds as the authors' scripts ran it, which is not as the text has it.",
        "holds as the authors' code ran it",
        "hold as the authors' code ran them",
    ),
    claim.ERRATUM: (
        "A caption, count or formula needs correcting, and the result stands.",
        "stands after a small correction",
        "stand after a small correction",
    ),
    claim.INCONCLUSIVE: (
        "The data, or our implementation of a rival method, cannot decide.",
        "is inconclusive",
        "are inconclusive",
    ),
    claim.DIFFERS: (
        "It does not reproduce on any fair reading that we found.",
        "differs",
        "differ",
    ),
    claim.NOT_JUDGED: ("The preset is too small.", "needs a larger run", "need a larger run"),
}


def generated_pages() -> dict[Path, str]:
    """What each page should hold, given the snapshot."""
    manifest, evidence = snapshot.read_manifest(), read_evidence(_TABLES, snapshot.CLAIMS)
    pages = {GALLERY: _gallery(evidence, manifest["preset"], manifest["seed"])}
    before, begin, rest = README.read_text(encoding="utf-8").partition(BEGIN)
    _, end, after = rest.partition(END)
    if begin and end:
        tally = _tally(deciding(evidence), manifest["preset"])
        pages[README] = f"{before}{BEGIN}\n{tally}\n{END}{after}"
    return pages


def _tally(claims: list[Row], preset: str) -> str:
    count = Counter(row["verdict"] for row in claims)
    *parts, last = [
        f"{count[verdict]} {one if count[verdict] == 1 else several}"
        for verdict, (_, one, several) in _VERDICTS.items()
        if count[verdict]
    ]
    listed = f"{', '.join(parts)} and {last}" if parts else last
    return f"Of the {len(claims)} statements that the published `{preset}` run tests, {listed}."


def _gallery(evidence: list[Row], preset: str, seed: int) -> str:
    claims, controls = deciding(evidence), deciding(evidence, controls=True)
    every_table = sorted(_TABLES.glob("*.csv"))
    lines = [
        "# Gallery",
        "",
        "<!-- Written by `make publish`. Edit report/*.rst or scripts/provenance/pages.py. -->",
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
            *("", f"{_links([snapshot.FIGURES / f'{name}.pdf', *tables])}."),
            *_verdicts([row for row in claims if row["figure"] == name]),
        ]
    if rows := [row for row in claims if row["figure"] not in FIGURES]:
        lines += ["", "## Claims without a figure", *_verdicts(rows)]
    if controls:
        about = "These are our own questions, so they count neither for nor against the paper."
        lines += ["", "## Results of the controls", "", about, *_verdicts(controls)]
    if tables := sorted(_TABLES.glob("table_*")):
        lines += ["", "## Supplementary tables", "", f"`make tables` writes {_links(tables)}."]
    return "\n".join([*lines, *_changed_tests(claims + controls)]) + "\n"


def _overview(claims: list[Row], preset: str, seed: int) -> list[str]:
    count = Counter(row["verdict"] for row in claims)
    meanings = [[name, str(count[name]), words[0]] for name, words in _VERDICTS.items()]
    files = [
        path for path in (snapshot.CLAIMS, _TABLES / EVIDENCE, _TABLES / CONTROLS) if path.exists()
    ]
    lines = [
        *("", f"{_tally(claims, preset)} The seed is {seed}."),
        *("", *_table(["verdict", "statements", "meaning"], meanings)),
        "",
        "[Code computes each verdict](verdicts.md). Every reading of a statement is tested, "
        "and the tables below show the reading that is kindest to the paper. `make trace CLAIM=ID` "
        "shows them all, and a number after ± is half a 95% confidence interval. The same results "
        f"are in {_links(files)}.",
    ]
    if differing := [row for row in claims if row["verdict"] == claim.DIFFERS]:
        lines += ["", "These statements differ:", ""]
        lines += [
            f"- `{row['id']}` ({_escaped(row['source'])}): {_escaped(row['claim'])}."
            for row in differing
        ]
    return lines


def _verdicts(rows: list[Row]) -> list[str]:
    if not rows:
        return []
    cells = [
        [
            f"`{row['id']}`",
            f"{_escaped(row['claim'])} ({_escaped(row['source'])})",
            f"**{row['verdict']}**",
            *(_escaped(row[column]) for column in ("reading", "paper")),
            _escaped("; ".join(filter(None, (row["ours"], row["spread"])))),
            _escaped(row["tolerance"]),
        ]
        for row in rows
    ]
    header = ["id", "statement", "verdict", "reading", "paper", "ours", "test"]
    return ["", *_table(header, cells), *_by_text(rows, "note")]


def _changed_tests(rows: list[Row]) -> list[str]:
    if not (changes := _by_text(rows, "changed")):
        return []
    about = (
        "A test that is chosen with its result in sight is weaker evidence than one fixed before. "
        "The use of confidence intervals came after a first run of every figure, and so did these:"
    )
    return ["", "## Tests set or changed after their result was seen", "", about, *changes]


def _by_text(rows: list[Row], column: str) -> list[str]:
    """A list of the column's texts, each once, after the ids that share it."""
    ids: dict[str, list[str]] = {}
    for row in rows:
        if row[column]:
            ids.setdefault(row[column], []).append(f"`{row['id']}`")
    items = [f"- {', '.join(names)}: {_escaped(text)}" for text, names in ids.items()]
    return ["", *items] if items else []


def _links(paths: list[Path]) -> str:
    return ", ".join(f"[{path.name}](../{path})" for path in paths)


def _caption(name: str) -> str:
    """The report's caption. Of reStructuredText, only literals and scripts need translating."""
    text = Path(f"report/{name}.rst").read_text(encoding="utf-8").strip()
    text = re.sub(r"(?:\\ )?:(sub|sup):`([^`]*)`(?:\\ )?", r"<\1>\2</\1>", text)
    text = re.sub(r":math:`([^`]*)`", r"$\1$", text)
    return text.replace("``", "`")


def _table(header: list[str], cells: list[list[str]]) -> list[str]:
    return [f"| {' | '.join(line)} |" for line in (header, ["---"] * len(header), *cells)]


def _escaped(text: str) -> str:
    return re.sub(r"([\\|*`\[<$~])", r"\\\1", " ".join(text.split()))
