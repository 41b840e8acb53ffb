"""Tables as CSV: the same numbers give the same bytes."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd


def write_table(frame: pd.DataFrame, path: Path, *, digits: int = 7) -> None:
    """Write without the index, and with `digits` significant digits."""
    frame.to_csv(
        path,
        index=False,
        encoding="utf-8",
        lineterminator="\n",
        float_format=lambda number: f"{number + 0.0:.{digits}g}",  # -0.0 + 0.0 is 0.0
    )


def write_tables(
    frames: Mapping[str, pd.DataFrame], paths: Mapping[str, Path], digits: int
) -> None:
    for name, frame in frames.items():
        write_table(frame, paths[name], digits=digits)


def read_table(path: Path) -> pd.DataFrame:
    """Only an empty cell is missing: a name such as NA stays a name."""
    return pd.read_csv(path, encoding="utf-8", keep_default_na=False, na_values=[""])
