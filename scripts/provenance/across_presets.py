"""What runs of two presets have in common: the tables that they make alike, and their verdicts."""

import json
from collections.abc import Iterable
from pathlib import Path

from scripts.provenance.chain import Chain, name_of
from scripts.provenance.evidence import Row, deciding, read_evidence_file
from scripts.tables.claim import INCONCLUSIVE, NOT_JUDGED, Outcome

Run = tuple[Chain, str]  # its records, and its preset
_OPEN = (INCONCLUSIVE, NOT_JUDGED, Outcome.UNDECIDED)


def same_recipe(tables: Iterable[str], one: Run, other: Run) -> list[str]:
    """The tables behind which both runs have the same jobs, with the same settings.

    A job's seed does not depend on the preset, so these tables must agree.
    """
    return [name for name in tables if set() != _recipe(name, *one) == _recipe(name, *other)]


def _recipe(table: str, chain: Chain, preset: str) -> set[str]:
    return {
        json.dumps([name_of(record), record["params"]], sort_keys=True)
        for record in chain.behind([f"results/{preset}/tables/{table}"])
        if record["preset"] is not None  # every preset has the same downloads
    }


def verdict_lines(tables: Iterable[tuple[Path, Path]]) -> list[str]:
    """How the verdicts in each pair of tables, the user's and the published, compare."""
    pairs = []
    for ours, theirs in tables:
        published = {row["id"]: row for row in _verdicts(theirs)}
        pairs += [(row, published[row["id"]]) for row in _verdicts(ours) if row["id"] in published]
    if not pairs:
        return ["No verdict is built, so none is compared. `make claims` builds them."]
    left_open: list[str] = []
    opposed: list[str] = []
    for own, other in pairs:
        if own["verdict"] != other["verdict"]:
            group = left_open if own["verdict"] in _OPEN or other["verdict"] in _OPEN else opposed
            group.append(f"  {own['id']}: {own['verdict']}; published: {other['verdict']}")
    same = len(pairs) - len(left_open) - len(opposed)
    lines = [f"{same} of {len(pairs)} verdicts, the controls' included, are the published ones."]
    if left_open:
        lines += ["Only one of the runs decides these:", *left_open]
    if opposed:
        lines += ["The runs decide these differently, as other sizes may:", *opposed]
    return lines


def _verdicts(table: Path) -> list[Row]:
    evidence = read_evidence_file(table)
    return deciding(evidence) + deciding(evidence, controls=True)
