"""The pieces of Markdown that the generated pages share."""

import re
from collections import Counter
from pathlib import Path

from scripts.provenance.evidence import Row
from scripts.tables import claim

# Each verdict: what it means, and how to say it of one statement and of several.
VERDICTS = {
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


def tally(claims: list[Row], preset: str) -> str:
    count = Counter(row["verdict"] for row in claims)
    *parts, last = [
        f"{count[verdict]} {one if count[verdict] == 1 else several}"
        for verdict, (_, one, several) in VERDICTS.items()
        if count[verdict]
    ]
    listed = f"{', '.join(parts)} and {last}" if parts else last
    return f"Of the {len(claims)} statements that the published `{preset}` run tests, {listed}."


def by_text(rows: list[Row], column: str) -> list[str]:
    """A list of the column's texts, each once, after the ids that share it."""
    ids: dict[str, list[str]] = {}
    for row in rows:
        if row[column]:
            ids.setdefault(row[column], []).append(f"`{row['id']}`")
    items = [f"- {', '.join(names)}: {escaped(text)}" for text, names in ids.items()]
    return ["", *items] if items else []


def links(paths: list[Path]) -> str:
    return ", ".join(f"[{path.name}](../{path})" for path in paths)


def table(header: list[str], cells: list[list[str]]) -> list[str]:
    return [f"| {' | '.join(line)} |" for line in (header, ["---"] * len(header), *cells)]


def escaped(text: str) -> str:
    return re.sub(r"([\\|*`\[<$~])", r"\\\1", " ".join(text.split()))
