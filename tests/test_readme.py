"""The README's headline speeds are those of the page that holds the measurements."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_the_headline_speeds_match_the_benchmark_table():
    page = (ROOT / "docs" / "speed.md").read_text(encoding="utf-8")
    grid, *others = re.findall(r"ms \| ([\d,]+)x \| [\d,]+x \| ([\d,]+)x", page)
    gains = sorted(int(over_pot) for over_pot, _ in others)
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    assert f"**{grid[0]} times faster**" in readme
    assert f"{grid[1]} times faster than a warm-started LEMON" in readme
    assert f"{gains[0]} to {gains[-1]} times" in readme


def test_every_link_between_pages_leads_somewhere():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
