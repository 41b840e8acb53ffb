"""The prose that is generated from the published results: the gallery and the README's summary."""

import re
from collections import Counter
from pathlib import Path

from scripts.layout import FIGURES, figure_of_table, figure_title
from scripts.provenance import snapshot
from scripts.tables.claim import DIFFERS, HOLDS, NOT_JUDGED, read_rows

README, GALLERY = Path("README.md"), Path("docs/gallery.md")
BEGIN, END = "<!-- claims:begin -->", "<!-- claims:end -->"
Row = dict[str, str]


def generated_pages() -> dict[Path, str]:
    """What each page should hold, given the snapshot."""
    manifest, claims = snapshot.read_manifest(), read_rows(snapshot.CLAIMS)
    pages = {GALLERY: _gallery(claims, manifest["preset"], manifest["seed"])}
    before, begin, rest = README.read_text(encoding="utf-8").partition(BEGIN)
    _, end, after = rest.partition(END)
    if begin and end:
        pages[README] = f"{before}{BEGIN}\n{_summary(claims, manifest['preset'])}\n{END}{after}"
    return pages


def _of_the_paper(claims: list[Row]) -> list[Row]:
    """The controls ask questions of our own, so they do not count for or against the paper."""
    return [row for row in claims if not row["id"].startswith("control")]


def _tally(claims: list[Row], preset: str) -> str:
    count = Counter(row["verdict"] for row in _of_the_paper(claims))
    unjudged = f" Not judged at this size: {count[NOT_JUDGED]} more." if count[NOT_JUDGED] else ""
    return (
        f"Of the {count[HOLDS] + count[DIFFERS]} claims judged in the published `{preset}` run, "
        f"**{count[HOLDS]} hold and {count[DIFFERS]} differ**.{unjudged} "
        "Each part or reading of a statement counts as one claim; our own controls do not count."
    )


def _summary(claims: list[Row], preset: str) -> str:
    lines = [
        f"{_tally(claims, preset)} The [gallery]({GALLERY}) has every verdict and its numbers."
    ]
    if differing := [row for row in _of_the_paper(claims) if row["verdict"] == DIFFERS]:
        lines += ["", "<details><summary>The claims that differ</summary>", ""]
        lines += [*_table(differing, ("source", "claim", "paper", "ours")), "", "</details>"]
    return "\n".join(lines)


def _gallery(claims: list[Row], preset: str, seed: int) -> str:
    columns = ("source", "claim", "paper", "ours", "spread", "tolerance", "verdict")
    lines = [
        "# Gallery",
        "",
        "<!-- Written by `make publish`. Edit report/*.rst or scripts/provenance/pages.py. -->",
        "",
        f"{_tally(claims, preset)} The seed is {seed}.",
        f"Code computes each verdict, and [claims.csv](../{snapshot.CLAIMS}) holds them all.",
    ]
    every_table = sorted((snapshot.RESULTS / "tables").glob("*.csv"))
    for name in FIGURES:
        tables = [path for path in every_table if figure_of_table(path.stem) == name]
        lines += [
            *("", f"## {figure_title(name)}"),
            *("", f"![{figure_title(name)}](../{snapshot.FIGURES}/{name}.png)"),
            *("", _caption(name)),
            *(
                "",
                "```sh",
                f"snakemake --cores 2 {name} --config preset={preset} seed={seed}",
                "```",
            ),
            *("", f"{_links([snapshot.FIGURES / f'{name}.pdf', *tables])}."),
        ]
        if rows := [row for row in claims if row["figure"] == name]:
            lines += ["", *_table(rows, columns)]
    if rows := [row for row in claims if row["figure"] not in FIGURES]:
        lines += ["", "## Claims without a figure", "", *_table(rows, columns)]
    if tables := sorted((snapshot.RESULTS / "tables").glob("table_*")):
        lines += ["", "## Supplementary tables", "", f"`make tables` writes {_links(tables)}."]
    return "\n".join(lines) + "\n"


def _links(paths: list[Path]) -> str:
    return ", ".join(f"[{path.name}](../{path})" for path in paths)


def _caption(name: str) -> str:
    """The report's caption. Of reStructuredText, only literals and scripts need translating."""
    text = Path(f"report/{name}.rst").read_text(encoding="utf-8").strip()
    text = re.sub(r"(?:\\ )?:(sub|sup):`([^`]*)`(?:\\ )?", r"<\1>\2</\1>", text)
    text = re.sub(r":math:`([^`]*)`", r"$\1$", text)
    return text.replace("``", "`")


def _table(rows: list[Row], columns: tuple[str, ...]) -> list[str]:
    cells = [[_escaped(row[column]) for column in columns] for row in rows]
    return [f"| {' | '.join(line)} |" for line in (columns, ["---"] * len(columns), *cells)]


def _escaped(text: str) -> str:
    return re.sub(r"([\\|*`\[<$~])", r"\\\1", " ".join(text.split()))
