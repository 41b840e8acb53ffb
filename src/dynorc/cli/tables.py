"""CSV output in which a node's name stays text, even in a spreadsheet."""

import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from dynorc.cli.cells import DECIMALS, Cells, Texts, exact, rounded, whole, write_rows
from dynorc.cli.console import notice
from dynorc.curvature.result import Curvature
from dynorc.graph import Floats, Indices
from dynorc.messages import counted, shown

_FORMULA = re.compile(r"\s*(?![-+]\d*\.?\d+([eE][-+]?\d+)?\Z)[-+=@].|[\t\r]", re.DOTALL)
# Some spreadsheets split at semicolons, and some readers take # for a comment.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^[#%]')


def name_texts(names: Sequence[Hashable]) -> list[str]:
    """Distinct texts, even for a saved result that holds both 1 and '1'."""
    texts = [str(name) for name in names]
    return texts if len(set(texts)) == len(texts) else [repr(name) for name in names]


def guarded_text(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running a name as a formula."""
    # A name that has the apostrophe already gains one too, so that no two names meet.
    return "'" + text if _FORMULA.match(text.lstrip("'")) else text


def name_cells(names: Sequence[Hashable]) -> Texts:
    """Each name as a CSV cell."""
    texts = name_texts(names)
    if formulas := [text for text in texts if not text.isalnum() and _FORMULA.match(text)]:
        notice(
            f"in CSV, an apostrophe keeps {counted(len(formulas), 'name')} such as "
            f"{shown(formulas[0])} from running as a formula"
        )
    return Texts([text if text.isalnum() else _quoted(guarded_text(text)) for text in texts])


def kappa_format(curvature: Curvature) -> Callable[[Floats], Cells]:
    """Every digit, unless the values are estimates, of which there may be a hundred million."""
    return rounded if curvature.method == "sketch" else exact


def write_curvature(stream: BinaryIO, curvature: Curvature) -> None:
    names, number = name_cells(curvature.nodes), kappa_format(curvature)

    def write_time(time: float, kappa: Floats, error: Floats) -> None:
        def columns(rows: NDArray[np.intp]) -> list[str | Cells]:
            sources, targets = curvature.pairs[rows].T
            # The bound must still hold when both it and kappa have been rounded.
            bound = error[rows] + 10.0**-DECIMALS if number is rounded else error[rows]
            return [names[sources], names[targets], repr(time), number(kappa[rows]), number(bound)]

        _write_table(stream, len(kappa), columns, names)

    stream.write(b"source,target,time,kappa,error\n")
    for at_time in zip(curvature.times.tolist(), curvature.kappa, curvature.error, strict=True):
        write_time(*at_time)


def write_communities(
    stream: BinaryIO, names: Texts, n_nodes: int, memberships: Mapping[str, Indices]
) -> None:
    def columns(rows: NDArray[np.intp]) -> list[str | Cells]:
        return [names[rows], *(whole(each[rows]) for each in memberships.values())]

    stream.write(",".join(["node", *memberships]).encode() + b"\n")
    _write_table(stream, n_nodes, columns, names)


def write_bottlenecks(stream: BinaryIO, names: Texts, curvature: Curvature, row: int) -> None:
    """Every edge, the least curved at the time in this row first."""
    kappa, mixing, number = curvature.kappa[row], curvature.mixing_times(), kappa_format(curvature)
    order = np.argsort(kappa.round(9), kind="stable")  # rounding errors break no ties
    time = repr(float(curvature.times[row]))

    def columns(rows: NDArray[np.intp]) -> list[str | Cells]:
        edges = order[rows]
        ends = (names[end] for end in curvature.pairs[edges].T)
        return [whole(rows + 1), *ends, time, number(kappa[edges]), exact(mixing[edges])]

    stream.write(b"rank,source,target,time,kappa,mixing_time\n")
    _write_table(stream, len(order), columns, names)


def _write_table(
    stream: BinaryIO,
    count: int,
    columns: Callable[[NDArray[np.intp]], list[str | Cells]],
    names: Texts,
) -> None:
    def parts(rows: NDArray[np.intp]) -> list[str | Cells]:
        return [*[part for column in columns(rows) for part in (",", column)][1:], "\n"]

    write_rows(stream, count, parts, names.longest)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
