"""The files of --labels and --positions, which give values for the network's nodes."""

import csv
import io
import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any

import numpy as np

from dynorc.atomic import PathLike
from dynorc.cli.tables import guarded_text, name_texts
from dynorc.errors import DynorcError, warn
from dynorc.graph import Floats
from dynorc.io.source import decode, read_bytes
from dynorc.messages import counted, listed, shown


def read_labels(path: PathLike, nodes: Sequence[Hashable]) -> Any:
    """A number for each node's label, or -1 if it has none."""
    labels, numbers = read_label_texts(path, nodes), dict[str, int]()
    return np.array([-1 if x is None else numbers.setdefault(x, len(numbers)) for x in labels])


def read_label_texts(path: PathLike, nodes: Sequence[Hashable]) -> list[str | None]:
    """Each node's label, or None if it has none. The columns are node and label."""
    labels = _read(path, nodes, ["label"], lambda cells: cells[0] or None)
    numbers = [label for label in dict.fromkeys(labels) if label is not None]
    if len(numbers) < 2:
        raise DynorcError(
            f"{path}: agreement needs two different labels, but the network's nodes have "
            f"{'only ' * len(numbers)}{listed(numbers)}"
        )
    if missing := labels.count(None):
        warn(
            f"{path} has no label for {counted(missing, 'node')}, such as "
            f"{shown(str(nodes[labels.index(None)]))}: agreement is measured on the others"
        )
    return labels


def read_positions(path: PathLike, nodes: Sequence[Hashable]) -> Floats:
    """Every node's place in the picture. The columns are node, x and y."""
    given = _read(path, nodes, ["x", "y"], lambda cells: tuple(map(_coordinate, cells)))
    if missing := given.count(None):
        raise DynorcError(
            f"{path} has no position for {counted(missing, 'node')}, such as "
            f"{shown(str(nodes[given.index(None)]))}: every node needs one"
        )
    if given.count(given[0]) == len(given):
        raise DynorcError(f"{path} puts every node in the same place")
    return np.array(given)


def _coordinate(cell: str) -> float:
    try:
        value = float(cell)
    except ValueError:
        value = math.nan
    if not abs(value) < 1e100:
        raise DynorcError(f"x and y must be finite numbers such as -1.5, not {shown(cell)}")
    return value


def _read(
    path: PathLike, nodes: Sequence[Hashable], columns: list[str], parse: Callable[[list[str]], Any]
) -> list[Any]:
    """Each node's value, or None if the file gives it none."""
    texts = name_texts(nodes)
    # The command's own CSV files may serve, and they guard some names with an apostrophe.
    position = {guarded_text(text): at for at, text in enumerate(texts) if not text.isalnum()}
    position |= {text: at for at, text in enumerate(texts)}
    values: list[Any] = [None] * len(nodes)
    matched, strangers = False, []
    try:
        for line, (name, *cells) in _rows(path, ["node", *columns]):
            at = position.get(name, position.get(name.strip()))
            if at is None:
                strangers.append(name)
                continue
            try:
                value = parse([cell.strip() for cell in cells])
            except DynorcError as error:
                raise DynorcError(f"line {line}: {error}") from None
            if values[at] not in (None, value):
                raise DynorcError(f"line {line} contradicts an earlier line on {shown(name)}")
            values[at], matched = value, True
    except DynorcError as error:
        raise DynorcError(f"{path}: {error}") from None
    if not matched:
        raise DynorcError(
            f"{path} names no node of the network: it has {listed(strangers[:3])}, "
            f"and the network has {listed(texts[:3])}"
        )
    if strangers:
        warn(
            f"{path}: ignored {counted(len(strangers), 'row')} for nodes that are not in the "
            f"network, such as {shown(strangers[0])}"
        )
    return values


def _rows(path: PathLike, columns: list[str]) -> Iterator[tuple[int, list[str]]]:
    """The line number and the wanted cells of each row below the header."""
    notes: list[str] = []
    text = decode(read_bytes(path), None, notes)
    if notes:
        warn(f"{path} is not UTF-8: save it so if its names do not match the network's")
    first = text.lstrip().partition("\n")[0]
    separator = max(",\t;", key=first.count) if set(",\t;") & set(first) else " "
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    rows = (row for row in reader if any(row))
    try:
        header = [cell.strip() for cell in next(rows, [])]
        folded = [cell.lower() for cell in header]
        if any(folded.count(name) != 1 for name in columns):
            raise DynorcError(
                f"the first line must name the columns {','.join(columns)}, each once, "
                f"but it has {listed(header)}"
            )
        wanted = [folded.index(name) for name in columns]
        for row in rows:
            if len(row) <= max(wanted) or any(row[len(header) :]):
                raise DynorcError(
                    f"line {reader.line_num} has {counted(len(row), 'cell')}, "
                    f"but the first line has {len(header)}"
                )
            yield reader.line_num, [row[at] for at in wanted]
    except csv.Error as error:
        raise DynorcError(f"line {reader.line_num} is not valid CSV: {error}") from None
