"""What runs of two presets have in common: the tables that they make alike, and their verdicts."""

import json
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from scripts.audit.chain import Chain, name_of
from scripts.audit.evidence import Row, deciding, read_evidence_file
from scripts.common.claims.claim import INCONCLUSIVE, NOT_JUDGED, Outcome

Run = tuple[Chain, str]  # its records, and its preset
_OPEN = (INCONCLUSIVE, NOT_JUDGED, Outcome.UNDECIDED)


def same_recipe(tables: Iterable[str], one: Run, other: Run) -> list[str]:
    """The tables that both runs make from the same jobs, with the same settings.

    A job's seed does not depend on the preset, so these tables must agree. The other run may have
    written a table beside others, in a rule that has since been split or renamed.
    """

    def alike(table: str) -> bool:
        (jobs, settings), theirs = _recipe(table, *one), _recipe(table, *other)
        return (
            bool(jobs or settings) and jobs.items() <= theirs[0].items() and settings <= theirs[1]
        )

    return list(filter(alike, tables))


def _recipe(table: str, chain: Chain, preset: str) -> tuple[dict[str, set[str]], set[str]]:
    """The jobs of each rule that computes, and the settings of the rules that only tabulate."""
    jobs: dict[str, set[str]] = defaultdict(set)
    settings: set[str] = set()
    for record in chain.behind([f"results/{preset}/tables/{table}"]):
        own = {json.dumps(item, sort_keys=True) for item in record["params"].items()}
        if all("/tables/" in path for path in record["outputs"]):
            settings |= own
        elif record["preset"] is not None:  # every preset has the same downloads
            jobs[record["rule"]].add(json.dumps([name_of(record), *sorted(own)]))
    return jobs, settings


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
