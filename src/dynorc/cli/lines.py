"""Text files of millions of rows, written a block at a time."""

from typing import Any, BinaryIO

from numpy.typing import NDArray

_BLOCK = 10_000  # rows


def write_lines(stream: BinaryIO, template: str, *columns: NDArray[Any]) -> None:
    """Write `template % row` for each row of the columns, as UTF-8.

    For 750,000 edges this takes 1 s where pandas' `to_csv` takes 3, and it needs no pandas.
    """
    for start in range(0, len(columns[0]), _BLOCK):
        rows = zip(*(column[start : start + _BLOCK].tolist() for column in columns), strict=True)
        stream.write("".join(map(template.__mod__, rows)).encode("utf-8", "backslashreplace"))
