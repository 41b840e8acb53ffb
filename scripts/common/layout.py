"""The figures, as their folders describe them, and the names that the rules and the audit share."""

import tomllib
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

SCRIPTS = Path(__file__).parents[1]
SUPPLEMENTARY_TABLES = ("table_s1", "table_s2", "table_s3")
PRESETS = ("quick", "laptop", "full")
EXPLORATION = "scripts/common/claims/exploration.csv"
AFTER_FREEZE = "scripts/common/claims/after_freeze.toml"


def _place(name: str) -> tuple[bool, str]:
    """The paper's figures come first. Their names end in a number."""
    return not name[-1].isdigit(), name


FIGURES = tuple(sorted((p.parent.name for p in SCRIPTS.glob("figure_*/about.toml")), key=_place))
JUDGED = tuple(name for name in FIGURES if (SCRIPTS / name / "claims.py").is_file())


@cache
def about(name: str) -> dict[str, Any]:
    """The about.toml of a figure or another target. docs/development.md explains its keys."""
    stated = tomllib.loads((SCRIPTS / name / "about.toml").read_text(encoding="utf-8"))
    return {"needs": [], "claims_need": [], "also_uses": [], "why": {}, "tables": {}} | stated


def other_tables(lacking: Iterable[str] = ()) -> list[str]:
    """The tables of the target `all` that no figure shows, less those that need what is lacking."""
    stated = (about(path.parent.name)["tables"] for path in sorted(SCRIPTS.glob("*/about.toml")))
    needs = {name: need for tables in stated for name, need in tables.items()}
    return [
        *SUPPLEMENTARY_TABLES,
        *(name for name in needs if set(lacking).isdisjoint(needs[name])),
    ]


def figure_of_table(table: str) -> str | None:
    """The figure that a table is named for: figure_2 for figure_2a, and so on."""
    if table.startswith("control_"):
        return "figure_controls"
    names = (path.parent.name for path in SCRIPTS.glob("*/about.toml"))
    return max((name for name in names if table.startswith(name)), key=len, default=None)


def absent_packages() -> list[str]:
    """PyGenStability is installed only where it has wheels: on x86 Linux and ARM macOS."""
    return [] if find_spec("pygenstability") else ["pygenstability"]


def possible(lacking: Iterable[str]) -> tuple[list[str], list[str]]:
    """The figures that can be drawn without these, and those whose claims can be judged."""
    missing = set(lacking)
    drawn = [name for name in FIGURES if missing.isdisjoint(about(name)["needs"])]
    return drawn, [
        name for name in drawn if name in JUDGED and missing.isdisjoint(about(name)["claims_need"])
    ]


def impossible(lacking: Iterable[str]) -> list[str]:
    """The targets that cannot be built without these."""
    drawn, judged = possible(lacking)
    return [name for name in FIGURES if name not in drawn] + ["claims"] * (judged != list(JUDGED))
