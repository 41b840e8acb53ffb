"""CSV output in which a node's name stays text, even in a spreadsheet."""

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, BinaryIO

from dynorc.cli.console import notice
from dynorc.curvature.result import Curvature
from dynorc.messages import counted, shown

_FORMULA = re.compile(r"\s*(?![-+]\d*\.?\d+([eE][-+]?\d+)?\Z)[-+=@].|[\t\r]", re.DOTALL)


def name_cells(names: Sequence[Hashable]) -> list[str]:
    """Each name as a CSV cell. An apostrophe keeps a spreadsheet from running it as a formula."""
    texts = name_texts(names)
    if guarded := [text for text in texts if _FORMULA.match(text)]:
        notice(
            f"in CSV, an apostrophe keeps {counted(len(guarded), 'name')} such as "
            f"{shown(guarded[0])} from running as a formula"
        )
    # A name that has the apostrophe already gains one too, so that no two names meet.
    return [_quoted("'" * bool(_FORMULA.match(text.lstrip("'"))) + text) for text in texts]


def name_texts(names: Sequence[Hashable]) -> list[str]:
    """Distinct texts, even for a saved result that holds both 1 and '1'."""
    texts = [str(name) for name in names]
    return texts if len(set(texts)) == len(texts) else [repr(name) for name in names]


def write_rows(stream: BinaryIO, rows: Iterable[Iterable[Any]]) -> None:
    """Write rows of numbers and of cells from `name_cells`."""
    stream.writelines(
        (",".join(map(str, row)) + "\n").encode("utf-8", "backslashreplace") for row in rows
    )


def write_curvature(stream: BinaryIO, curvature: Curvature) -> None:
    cells = name_cells(curvature.nodes)
    ends = [f"{cells[source]},{cells[target]}" for source, target in curvature.pairs.tolist()]
    write_rows(stream, [["source", "target", "time", "kappa", "error"]])
    for time, kappa, error in zip(curvature.times, curvature.kappa, curvature.error, strict=True):
        times = [repr(float(time))] * len(ends)
        write_rows(stream, zip(ends, times, kappa.tolist(), error.tolist(), strict=True))


def _quoted(text: str) -> str:
    # Some spreadsheets split at semicolons, and some readers take # for a comment.
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;\t\r\n]|^[#%]', text) else text
