"""Tables of millions of rows, in which a node's name stays text, even in a spreadsheet."""

import re
from collections.abc import Hashable, Sequence
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from dynorc.cli.console import notice
from dynorc.curvature.result import Curvature
from dynorc.messages import counted, shown

_BLOCK = 10_000  # rows
_FORMULA = re.compile(r"\s*(?![-+]\d*\.?\d+([eE][-+]?\d+)?\Z)[-+=@].|[\t\r]", re.DOTALL)
# Some spreadsheets split at semicolons, and some readers take # for a comment.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^[#%]')


def write_lines(stream: BinaryIO, template: str, *columns: NDArray[Any]) -> None:
    """Write `template % row` for each row of the columns, as UTF-8.

    For 750,000 edges this takes 1 s where pandas' `to_csv` takes 3, and it needs no pandas.
    """
    for start in range(0, len(columns[0]), _BLOCK):
        rows = zip(*(column[start : start + _BLOCK].tolist() for column in columns), strict=True)
        stream.write("".join(map(template.__mod__, rows)).encode("utf-8", "backslashreplace"))


def name_texts(names: Sequence[Hashable]) -> list[str]:
    """Distinct texts, even for a saved result that holds both 1 and '1'."""
    texts = [str(name) for name in names]
    return texts if len(set(texts)) == len(texts) else [repr(name) for name in names]


def guarded_text(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running a name as a formula."""
    # A name that has the apostrophe already gains one too, so that no two names meet.
    return "'" + text if _FORMULA.match(text.lstrip("'")) else text


def name_cells(names: Sequence[Hashable]) -> NDArray[Any]:
    """Each name as a CSV cell."""
    texts = name_texts(names)
    if formulas := [text for text in texts if not text.isalnum() and _FORMULA.match(text)]:
        notice(
            f"in CSV, an apostrophe keeps {counted(len(formulas), 'name')} such as "
            f"{shown(formulas[0])} from running as a formula"
        )
    return np.array([x if x.isalnum() else _quoted(guarded_text(x)) for x in texts], object)


def kappa_format(curvature: Curvature) -> str:
    """Every digit, unless the values are estimates, of which there may be a hundred million."""
    return "%.9f" if curvature.method == "sketch" else "%r"


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
