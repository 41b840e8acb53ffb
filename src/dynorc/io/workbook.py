"""Excel workbooks."""

import datetime
import io
import warnings
from typing import Any

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable, folded
from dynorc.io import limits
from dynorc.io.cells import COMMENT_MARKS, Table, add_row
from dynorc.io.guess.columns import named_ends
from dynorc.io.guess.rows import MOST_TITLES
from dynorc.io.options import Options
from dynorc.io.tables import read_table
from dynorc.messages import listed, option, shown

_USUAL_SHEETS = ("edges", "edgelist", "links", "network", "adjacency", "matrix")


def read_workbook(data: bytes, options: Options) -> EdgeTable:
    sheets = {name: table for name, table in _sheets(data, options.sheet).items() if table.rows}
    if not sheets:
        raise DynorcError("the workbook has no edges")
    name = next(iter(sheets)) if len(sheets) == 1 else _choose_sheet(sheets)
    edges = read_table(sheets[name], options)
    if len(sheets) > 1:
        edges.notes.append(f"sheet {shown(name)} of {len(sheets)}")
    return edges


def _choose_sheet(sheets: dict[str, Table]) -> str:
    wide = [name for name, table in sheets.items() if any(len(row) > 1 for row in table.rows)]
    headed = [name for name in wide if any(map(named_ends, sheets[name].rows[:MOST_TITLES]))]
    named = [name for name in wide if folded(name) in _USUAL_SHEETS]
    likely = list(dict.fromkeys(headed + named)) or wide
    if len(likely) != 1:
        raise DynorcError(
            f"the workbook has the sheets {listed(sheets)}: choose one with {option('sheet')}"
        )
    return likely[0]


def _sheets(data: bytes, wanted: str | None) -> dict[str, Table]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            return _read_sheets(data, wanted)
    except (DynorcError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise DynorcError(f"the workbook is damaged or cut short: {error}") from None


def _read_sheets(data: bytes, wanted: str | None) -> dict[str, Table]:
    from openpyxl import load_workbook

    books = [load_workbook(io.BytesIO(data), read_only=True, data_only=x) for x in (False, True)]
    names = [sheet.title for sheet in books[0].worksheets]
    if wanted is not None and wanted not in names:
        raise DynorcError(f"there is no sheet {shown(wanted)}; the workbook has {listed(names)}")
    tables = {}
    for name in names if wanted is None else [wanted]:
        rows = _values(books[0][name])
        if any(isinstance(cell, str) and cell[:1] == "=" for row in rows for cell in row):
            # A name such as =1+1 that a program wrote is a formula with no stored result.
            rows = [
                [typed if result is None else result for typed, result in zip(*pair, strict=True)]
                for pair in zip(rows, _values(books[1][name]), strict=True)
            ]
        tables[name] = table = Table([], [], [])
        for line, row in enumerate(rows, 1):
            cells = [_text(cell) for cell in row]
            add_row(table, cells, line, bool(cells) and cells[0].startswith(COMMENT_MARKS))
    return tables


def _values(sheet: Any) -> list[Any]:
    sheet.reset_dimensions()  # some programs write wrong ones
    rows, cells = [], 0
    for row in sheet.iter_rows(values_only=True):
        rows.append(row)
        cells += len(row)
        limits.check(cells, limits.CELLS, "cells")
        limits.check(len(rows), limits.ROWS, "rows")
    return rows


def _text(cell: Any) -> str:
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        cell = cell.date()
    elif isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e15:
        cell = int(cell)
    return "" if cell is None else str(cell).strip()
