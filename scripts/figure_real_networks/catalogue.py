"""The table of the real networks, catalogue.csv.

`reader` names a function of readers.py, which takes the downloads in `files`. `groups` says what
the known groups are.
"""

import csv
from pathlib import Path

CATALOGUE = Path("scripts/figure_real_networks/catalogue.csv")


def read_catalogue() -> dict[str, dict[str, str]]:
    with CATALOGUE.open(encoding="utf-8", newline="") as file:
        return {row["network"]: row for row in csv.DictReader(file)}
