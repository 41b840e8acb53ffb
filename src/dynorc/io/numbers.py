"""Numbers as people and spreadsheets write them."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from dynorc.errors import DynorcError
from dynorc.graph import Floats
from dynorc.graph.table import EdgeTable
from dynorc.io.column import Column, as_column
from dynorc.messages import option, shown

# As R, pandas, spreadsheets and databases write a missing value. In other cases they are words.
BLANKS = {"", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "\\N", "?"}
MISSING = {mark.lower() for mark in BLANKS} | {"-", "inf", "-inf"}  # among numbers, in lower case
ZERO = re.compile(r"[-+\u2212]?[.,]?[0\uff10][0.,]*(e[-+]?\d+)?( ?%)?|false|", re.IGNORECASE)

_GAPS = " '\u2019\u00a0\u202f\u2009"  # may stand between groups of three digits
_DECIMAL_COMMA = re.compile(r"\d+,(\d\d?|\d{4,})")
_TRUTH = {"true": "1", "false": "0"}
_FULL_WIDTH = {0xFEE0 + code: code for code in range(ord("!"), ord("~"))}
_PLAIN = str.maketrans("\u2212", "-", _GAPS)
_NUMBER = {
    mark: re.compile(
        rf"[-+\u2212]?(?=\{mark}?\d)(\d*|[1-9]\d{{0,2}}([{other}{_GAPS}]\d{{3}})+)(\{mark}\d*)?"
        r"([eE][-+]?\d+)?( ?%)?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}


def is_number(text: str) -> bool:
    text = text.translate(_FULL_WIDTH)
    return bool(_NUMBER["."].fullmatch(text) or _NUMBER[","].fullmatch(text))


def value_of(text: str, mark: str) -> float:
    """The value with the given decimal mark, or NaN."""
    text = _TRUTH.get(text.lower(), text).translate(_FULL_WIDTH)
    if not _NUMBER[mark].fullmatch(text):
        return np.nan
    digits = text.translate(_PLAIN).replace("," if mark == "." else ".", "").replace(",", ".")
    return float(digits[:-1]) / 100 if digits.endswith("%") else float(digits)


def rough_value(text: str) -> float:
    """For a guess at the layout: a comma is a decimal mark, and what is no number is 0."""
    return value_of(text, "," if "," in text else ".") if is_number(text) else 0.0


def parse_numbers(texts: Sequence[str] | Floats, table: EdgeTable, decimal: str | None) -> Any:
    """The values of one column. What is no number stays in quotes, for the refusal to show."""
    if isinstance(texts, np.ndarray):
        return texts
    texts = as_column(texts)
    shows_comma = table.separator == ";" or any(map(_DECIMAL_COMMA.fullmatch, texts[:100]))
    if (values := texts.floats(decimal == "comma" or (not decimal and shows_comma))) is not None:
        return values
    values = _with_either_mark(texts, table, decimal)
    if len(faulty := np.flatnonzero(np.isnan(values))):
        values = values.astype(object)
        values[faulty] = [None if texts[x] in BLANKS else shown(texts[x]) for x in faulty.tolist()]
    return values


def _with_either_mark(texts: Column, table: EdgeTable, decimal: str | None) -> Floats:
    """A value such as 1,234 takes its decimal mark from the rest of the column."""
    distinct, rows = texts.distinct, texts.codes
    point, comma = (np.array([value_of(text, mark) for text in distinct])[rows] for mark in ".,")
    if decimal is not None:
        return point if decimal == "point" else comma
    only_point, only_comma = np.isnan(comma) & ~np.isnan(point), np.isnan(point) & ~np.isnan(comma)
    doubtful = np.flatnonzero(~np.isnan(point) & ~np.isnan(comma) & (point != comma))
    use_comma = only_comma.any()
    if len(doubtful) and only_point.any() == use_comma:
        marks = {mark for text in distinct for mark in ".," if mark in text}
        # Semicolons go with decimal commas: there, 1.234 beside 567 may be a count.
        use_point = marks == {"."} and (table.separator != ";" or all("." in x for x in distinct))
        use_comma = marks == {","} and table.separator == ";"
        if not (use_point or use_comma):
            row = doubtful[0]
            raise DynorcError(
                f"{table.line(row)}{shown(texts[row])} may be {point[row]:g} or {comma[row]:g}: "
                f"give {option('decimal', 'point')} or {option('decimal', 'comma')}"
            )
    return np.where(only_comma | (use_comma & ~only_point), comma, point)
