"""Excel workbooks."""

import datetime
import io
import re
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

from dynorc.errors import DynorcError
from dynorc.graph.table import folded
from dynorc.io import limits
from dynorc.io.cells import Table, tabulate
from dynorc.io.guess.rows import MOST_TITLES
from dynorc.messages import listed, option, shown

_USUAL_SHEETS = ("edges", "edgelist", "links", "network", "adjacency", "matrix")


def read_workbook(
    data: bytes, sheet: str | None, notes: list[str], is_header: Callable[[list[str]], Any]
) -> Table:
    """The cells of the sheet asked for, or else of the only one whose header or name fits."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            sheets = _read_sheets(data, sheet)
    except (DynorcError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise DynorcError(f"the workbook is damaged or cut short: {error}") from None
    wide = [name for name, table in sheets.items() if any(row[1:] for row in table.rows)]
    headed = [name for name in wide if any(map(is_header, sheets[name].rows[:MOST_TITLES]))]
    named = [name for name in wide if folded(name) in _USUAL_SHEETS]
    likely = [*dict.fromkeys(headed + named)] or wide or [*sheets]
    if len(likely) != 1:
        raise DynorcError(
            f"the workbook has the sheets {listed(sheets, 100)}: "
            f"save one alone, or choose a network's with {option('sheet')}"
        )
    if sum(bool(table.rows) for table in sheets.values()) > 1:
        notes.append(f"sheet {shown(likely[0])} of {len(sheets)}")
    return replace(sheets[likely[0]], caption=likely[0])


def _read_sheets(data: bytes, wanted: str | None) -> dict[str, Table]:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True)
    names = [sheet.title for sheet in book.worksheets]
    if wanted not in (None, *names):
        raise DynorcError(f"there is no sheet {wanted!r}; the workbook has {listed(names, 100)}")
    tables = {}
    for name in names if wanted is None else [wanted]:
        rows = _texts(book[name])
        if any(cell[:1] == "=" for row in rows for cell in row):
            # A name such as =1+1 that a program wrote is a formula with no stored result.
            computed = load_workbook(io.BytesIO(data), read_only=True, data_only=True)[name]
            for typed, results in zip(rows, _texts(computed), strict=True):
                typed[:] = [result or cell for cell, result in zip(typed, results, strict=True)]
        tables[name] = tabulate(rows, ["".join(row[:1]) for row in rows])
    return tables


def _texts(sheet: Any) -> list[list[str]]:
    sheet.reset_dimensions()  # some programs write wrong ones
    rows, cells = [], 0
    for row in sheet.iter_rows():
        limits.check(cells := cells + max(len(row), 5), limits.CELLS, "cells")
        rows.append([_text(cell) for cell in row])
    return rows


def _text(cell: Any) -> str:
    """A number keeps all its digits, and a name such as 02101 the zeros that the sheet shows."""
    value = cell.value
    if isinstance(value, datetime.datetime) and cell.number_format == "d-mmm":
        return f"{value.day}-{value:%b}"  # what Excel makes of the gene SEPT2
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    elif isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    if type(value) is int and value >= 0 and (pieces := _padding(cell.number_format)):
        digits = str(value).zfill(count := pieces.count("0"))
        surplus = len(digits) - count  # these join the first zero
        parts = iter([digits[: surplus + 1], *digits[surplus + 1 :]])
        return "".join(next(parts) if x == "0" else x.strip('"\\') for x in pieces).strip()
    return "" if value is None else str(value).strip()


@cache
def _padding(number_format: str) -> list[str]:
    """The zeros and the texts in a format for identifiers, such as 00000 or "ID-"000; else none."""
    first = re.sub(r"^(\[\$-\w+\]|_.|#)+|(_.)+$", "", number_format.partition(";")[0])
    pieces = re.findall(r'"[^"]*"|\\.|.', first)
    plain = all(len(x) > 1 or x in "0-/ " for x in pieces)
    return pieces if plain and "00" in first and pieces[-1] == "0" else []
