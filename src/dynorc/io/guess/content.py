"""Guess the encoding and the separator."""

import codecs
import re
from itertools import combinations, dropwhile, islice

from dynorc.errors import DynorcError
from dynorc.io.cells import COMMENT_MARKS, SPACES, split_table
from dynorc.io.numbers import is_number

_BYTE_ORDER_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}
_SAMPLE = 500


def encoding(data: bytes) -> tuple[str, bool]:
    """The likeliest encoding, and whether the file proves it."""
    for name, marks in _BYTE_ORDER_MARKS.items():
        if data.startswith(marks):
            return name, True
    even, odd = data[0:2000:2], data[1:2000:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:
            return name, True
    if declared := re.match(rb"\s*<\?xml[^>]*encoding=[\"'](?!(?i:utf))([\w-]+)", data):
        return declared[1].decode(), True
    for name in ("utf-8", "windows-1252"):
        try:
            data.decode(name)
        except UnicodeDecodeError:
            continue
        return name, name == "utf-8"
    return "latin-1", False


def separator(lines: list[str], file_format: str | None) -> str:
    """The separator that splits the lines so that the same names show up in two columns."""
    candidates = {"csv": ";,", "tsv": "\t", "spaces": SPACES}.get(str(file_format), "\t;|, ")
    filled = (line.replace('"', "'") if line.count('"') % 2 else line for line in lines)
    remark = re.compile(r"\s*($|(#|%|//)(?!\w))")
    sample = [line[:5000] for line in islice((x for x in filled if not remark.match(x)), _SAMPLE)]
    unmarked = [line for line in sample if not line.startswith(COMMENT_MARKS)]
    sample = unmarked if len(unmarked) > 1 else sample
    if SPACES in candidates and _commas_are_decimal(sample):
        candidates = candidates.replace(",", "")
    return max(candidates, key=lambda candidate: _merit(sample, candidate))


def _merit(sample: list[str], candidate: str) -> tuple[bool, bool, bool]:
    rows = []
    for line in sample:
        try:
            rows += split_table([line], candidate).rows
        except DynorcError:
            rows.append([line])
    body = list(dropwhile(lambda row: len(row) < 2, rows))
    split = [row for row in body if len(row) > 1]
    if len(body) - len(split) > max(1, len(body) / 5) or len(split) < min(3, len(rows) / 3):
        return False, False, False
    if candidate == SPACES:  # names often hold spaces, so these need better evidence
        split = [row[:2] for row in split if not row[0].endswith((",", ";", "|"))]
    columns = [{row[at] for row in split if at < len(row)} - {""} for at in range(8)]
    shared = any(one & other for one, other in combinations(columns, 2))
    # Tabs and spaces get mixed up, but a line that lacks its comma is a mistake to report.
    return True, shared, len(split) == len(body) or candidate not in "\t "


def _commas_are_decimal(sample: list[str]) -> bool:
    rows = [line.split() for line in sample[len(sample) // 2 :]]
    return all(len(row) > 2 and all(is_number(x) for x in row if "," in x) for row in rows)
