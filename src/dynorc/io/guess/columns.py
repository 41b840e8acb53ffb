"""What the cells of one column say about it."""

import re
from collections.abc import Sequence
from itertools import islice

import numpy as np

from dynorc.graph.table import folded
from dynorc.io.column import as_column
from dynorc.io.guess.titles import AMOUNT, INDEX
from dynorc.io.numbers import MISSING, is_number, value_of

ENOUGH_ROWS = 10  # with fewer, a column's values are often all different by chance
FEW_ROWS = 6
_ROW_NUMBER = re.compile(r"x?\d*|no|nr|rn|row(number)?")  # R's are X, X.1 and ...1


def holds_numbers(column: Sequence[str]) -> bool:
    cells = list(islice((cell for cell in column if cell.lower() not in MISSING), 1000))
    return bool(cells) and sum(map(is_number, cells)) >= len(cells) / 2


def kind(column: Sequence[str]) -> str:
    cells = [cell for cell in column[:1000] if cell]
    if all(cell.lstrip("-").isdecimal() for cell in cells):
        return "whole"
    return "fraction" if all(map(is_number, cells)) else "text"


def all_differ(column: Sequence[str], shortest: int = ENOUGH_ROWS) -> bool:
    sample = column[:1000]  # settles most long columns
    return shortest <= len(sample) == len(set(sample)) and as_column(column).variety == len(column)


def is_counter(column: Sequence[str], shortest: int = 4) -> bool:
    if len(column) < shortest or column[0] not in ("0", "1"):
        return False
    values = as_column(column).whole_numbers
    return values is not None and bool((np.diff(values) == 1).all())


def may_number_rows(column: Sequence[str], shortest: int = ENOUGH_ROWS) -> bool:
    return all(x.isdecimal() and len(x) < 10 for x in column[:1000]) and all_differ(
        column, shortest
    )


def is_index(title: str | None, column: Sequence[str]) -> bool:
    """Whether a column before the ends numbers the rows, which may since be sorted or filtered."""
    if is_counter(column) or (title is not None and INDEX.fullmatch(folded(title))):
        return True
    if title is not None:
        return bool(_ROW_NUMBER.fullmatch(folded(title))) and may_number_rows(column, 1)
    return may_number_rows(column) and max(map(int, column[:1000])) < 2 * len(column)


def may_order_rows(title: str | None, column: Sequence[str], ends_given: bool) -> bool:
    """Whether a column before the ends may hold times, layers or row numbers."""
    sample = [value_of(cell, ".") for cell in column[:1000]]
    rises = sample == sorted(sample) and sample[0] < sample[-1]
    if title is not None:
        return rises and may_number_rows(column) and not AMOUNT.fullmatch(folded(title))
    few = set(sample) in ({0, 1}, {1, 2}, {0, 1, 2}, {1, 2, 3})
    ordered = len(sample) >= FEW_ROWS and (rises or few or may_number_rows(column))
    return ordered or (ends_given and kind(column) == "whole")
