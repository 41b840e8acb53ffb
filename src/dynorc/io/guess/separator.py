"""Guess what separates the cells. `csv.Sniffer` knows no titles, comments or decimal commas."""

import re
from itertools import combinations, dropwhile, islice

from dynorc.io.cells import COMMENT_MARKS, SPACES
from dynorc.io.numbers import is_number

_SAMPLE = 500  # lines
_QUOTED_CELL = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*+"(?![^\s,;|])')
_REMARK = re.compile(r"\s*($|(#|%|//)(?!\w))")


def guess_separator(text: str, file_format: str | None, has_edges: bool) -> str:
    """The separator that splits most lines, and that shows the same names in two ends of edges."""
    candidates = {"csv": ";,", "tsv": "\t", "spaces": SPACES}.get(str(file_format), "\t;|, ")
    lines = (found[0][:2000] for found in re.finditer(".+", text))
    top = "\n".join(islice((line for line in lines if not _REMARK.match(line)), _SAMPLE))
    sample = _QUOTED_CELL.sub(lambda cell: re.sub(r"[\s,;|]", "_", cell[0][1:-1]), top).split("\n")
    unmarked = [line for line in sample if not line.startswith(COMMENT_MARKS)]
    sample = unmarked if len(unmarked) > 1 else sample
    words = [line.split() for line in sample[len(sample) // 2 :]]
    decimal = all(len(row) > 2 and all(is_number(x) for x in row if "," in x) for row in words)
    if decimal and SPACES in candidates:
        candidates = candidates.replace(",", "")
    return max(candidates, key=lambda candidate: _merit(sample, candidate, has_edges))


def _merit(sample: list[str], candidate: str, has_edges: bool) -> tuple[bool, bool, bool]:
    if has_edges:  # a node may lack its label, but an edge needs both ends
        sample = [kept for line in sample if (kept := line.rstrip(f"{candidate} \t"))]
    rows = [line.split(None if candidate == SPACES else candidate) for line in sample]
    body = list(dropwhile(lambda row: len(row) < 2, rows))
    split = [row for row in body if len(row) > 1]
    if len(body) - len(split) > max(1, len(body) / 5) or len(split) < min(3, len(rows) / 3):
        return False, False, False
    if candidate == SPACES:  # names often hold spaces, so these need better evidence
        split = [row[:2] for row in split if not row[0].endswith((",", ";", "|"))]
    columns = [{row[at].strip() for row in split if at < len(row)} - {""} for at in range(8)]
    shared = has_edges and any(one & other for one, other in combinations(columns, 2))
    # Tabs and spaces get mixed up, but a line that lacks its comma is a mistake to report.
    return True, shared, len(split) == len(body) or candidate not in "\t "
