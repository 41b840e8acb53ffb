"""Excel workbooks."""

import datetime
import io
import warnings
from collections.abc import Callable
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
    return sheets[likely[0]]


def _read_sheets(data: bytes, wanted: str | None) -> dict[str, Table]:
    from openpyxl import load_workbook

    books = [load_workbook(io.BytesIO(data), read_only=True, data_only=x) for x in (False, True)]
    names = [sheet.title for sheet in books[0].worksheets]
    if wanted not in (None, *names):
        raise DynorcError(f"there is no sheet {wanted!r}; the workbook has {listed(names, 100)}")
    tables = {}
    for name in names if wanted is None else [wanted]:
        rows = _texts(books[0][name])
        if any(cell[:1] == "=" for row in rows for cell in row):
            # A name such as =1+1 that a program wrote is a formula with no stored result.
            for typed, results in zip(rows, _texts(books[1][name]), strict=True):
                typed[:] = [result or cell for cell, result in zip(typed, results, strict=True)]
        tables[name] = tabulate(rows, ["".join(row[:1]) for row in rows])
    return tables


def _texts(sheet: Any) -> list[list[str]]:
    sheet.reset_dimensions()  # some programs write wrong ones
    rows, cells = [], 0
    for row in sheet.iter_rows(values_only=True):
        limits.check(cells := cells + max(len(row), 5), limits.CELLS, "cells")
        rows.append([_text(cell) for cell in row])
    return rows


def _text(cell: Any) -> str:
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        cell = cell.date()
    elif isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e15:
        cell = int(cell)
    return "" if cell is None else str(cell).strip()
