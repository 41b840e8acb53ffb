"""The changes that were made after the tests had been frozen, as after_freeze.toml declares them.

The audit commands read this module, so it imports nothing beyond the standard library.
"""

import tomllib
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple


class Change(NamedTuple):
    what: str
    before: dict[str, str]  # the verdict that each claim which it concerns had until then


def read_changes(path: Path) -> list[Change]:
    declared = tomllib.loads(path.read_text(encoding="utf-8")).get("change", [])
    return [Change(" ".join(one["what"].split()), one.get("before", {})) for one in declared]


def changes_by_claim(path: Path) -> dict[str, list[Change]]:
    found = defaultdict(list)
    for change in read_changes(path):
        for claim in change.before:
            found[claim].append(change)
    return dict(found)
