"""The files of --labels and --positions, which give values for the network's nodes."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import chain

import numpy as np

from dynorc.atomic import PathLike
from dynorc.cli.tables import guarded_text, name_texts
from dynorc.errors import DynorcError, warn
from dynorc.graph import Floats
from dynorc.graph.table import folded, lookalikes, plain_name
from dynorc.io.edge_list import padding
from dynorc.io.guess.columns import is_index
from dynorc.io.guess.rows import MOST_TITLES
from dynorc.io.numbers import BLANKS, value_of
from dynorc.io.source import decode, read_bytes, zip_members
from dynorc.io.tables import split_text
from dynorc.io.workbook import read_workbook
from dynorc.messages import about, counted, listed, shown


def read_label_texts(path: PathLike, nodes: Sequence[Hashable]) -> list[str | None]:
    """Each node's label, or None if it has none."""
    given = _read(path, nodes, "label", ["label"])
    labels = [given[at][1][0] if at in given else None for at in range(len(nodes))]
    if len(classes := dict.fromkeys(filter(None, labels))) < 2:
        raise DynorcError(f"{path}: agreement needs two different labels, not {listed(classes)}")
    for note in lookalikes(classes, "labels"):
        warn(f"{path}: {note}")
    return labels


def read_positions(path: PathLike, nodes: Sequence[Hashable]) -> Floats:
    """Every node's place in the picture."""
    given = _read(path, nodes, "position", ["x", "y"])
    lines, cells = zip(*(given[at] for at in range(len(nodes))), strict=True)
    mark = "." if any("." in x + y for x, y in cells) else ","
    places = np.array([[value_of(cell, mark) for cell in row] for row in cells])
    for at in np.flatnonzero(~(abs(places) < 1e100).all(axis=1)):
        raise DynorcError(
            f"{path}: line {lines[at]}: x and y must be finite numbers, not {listed(cells[at])}"
        )
    if (places == places[0]).all():
        raise DynorcError(f"{path} puts every node in the same place")
    return places


def _read(
    path: PathLike, nodes: Sequence[Hashable], what: str, wanted: list[str]
) -> dict[int, tuple[int, list[str]]]:
    """The line and the values of each node that has them, by the node's position."""
    texts, notes = name_texts(nodes), list[str]()
    # The command's own CSV files may serve, and they guard some names with an apostrophe.
    spellings = (plain_name, guarded_text, str)
    known = {spell(text): at for spell in spellings for at, text in enumerate(texts)}
    given, strangers = dict[int, tuple[int, list[str]]](), []
    with about(path):
        for line, (name, *cells) in _rows(path, known, wanted, notes):
            values = [plain_name(cell) for cell in cells]
            if (at := known.get(name, known.get(plain_name(name)))) is None:
                strangers.append(name)
            elif BLANKS.isdisjoint(cells) and given.setdefault(at, (line, values))[1] != values:
                raise DynorcError(f"line {line} contradicts an earlier line on {shown(name)}")
        missing = [text for at, text in enumerate(texts) if at not in given]
        if strangers:
            notes.append(f"ignored names that are no node of the network: {listed(strangers, 3)}")
            notes += lookalikes([*missing, *dict.fromkeys(strangers)], "names")
        if missing:
            example = shown(missing[0])
            notes.append(f"no {what} for {counted(len(missing), 'node')}, such as {example}")
        if not given or (missing and what == "position"):
            raise DynorcError("; ".join(notes))
    if notes:
        warn(f"{path}: {'; '.join(notes)}")
    return given


def _rows(
    path: PathLike, known: dict[str, int], wanted: list[str], notes: list[str]
) -> Iterator[tuple[int, list[str]]]:
    """The line, the name and the wanted cells of each row below the titles."""

    def is_header(row: list[str]) -> bool:
        return {"node", *wanted} <= set(map(folded, row))

    if zip_members(data := read_bytes(path)):
        table = read_workbook(data, None, notes, is_header)
    else:
        table = split_text(decode(data, None, notes), has_edges=False)
        notes[:] = [note.partition(" (see")[0] for note in notes]  # --encoding is the network's
    table = table.without_marked(at for at in table.marked if table.rows[at][0] in known).trimmed()
    below_header = (at for at, row in enumerate(table.rows[:MOST_TITLES], 1) if is_header(row))
    with_node = (at for at, row in enumerate(table.rows) if known.keys() & map(plain_name, row[:2]))
    start = next(chain(below_header, with_node), 0)
    titles, rows = table.rows[start - 1] if start else [], table.rows[start:]
    if {len(row) - len(titles) for row in rows} == {1}:
        titles = ["", *titles]  # R writes none above the names of the rows
    width = len(titles) if is_header(titles) else max(map(len, [titles, *rows]))
    if width <= len(wanted):
        raise DynorcError(f"the table needs the columns node, {', '.join(wanted)}")
    for row, line in zip(rows, table.lines[start:], strict=True):
        row += padding(row, line, width, table.separator)
    titles = [*titles, *[""] * width][:width]
    columns = _columns(rows, [*map(folded, titles)], known, wanted)
    if not is_header(titles):
        names = (shown(titles[at]) if titles[at] else f"column {at + 1}" for at in columns)
        notes.append(f"took {', '.join(names)} for node, {', '.join(wanted)}")
    return zip(table.lines[start:], ([row[at] for at in columns] for row in rows), strict=True)


def _columns(
    rows: list[list[str]], titles: list[str], known: dict[str, int], wanted: list[str]
) -> list[int]:
    """Without titles, the nodes are in the column that names the most, and the values follow it."""
    first = ({plain_name(row[at]) for row in rows} for at in range(min(len(titles), 3)))
    counts = [len(names & known.keys()) for names in first]
    if rows and len(titles) > len(wanted) + 1 and is_index(titles[0], [row[0] for row in rows]):
        counts[0] //= 2  # the numbers of the rows may match numbered nodes by chance
    node = titles.index("node") if "node" in titles else counts.index(max(counts))
    if set(wanted) <= {*titles[:node], *titles[node + 1 :]}:
        return [node, *map(titles.index, wanted)]
    return [(node + step) % len(titles) for step in range(len(wanted) + 1)]
