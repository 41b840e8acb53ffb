"""The files of --labels and --positions, which give values for the network's nodes."""

from collections.abc import Callable, Hashable, Sequence
from itertools import chain

import numpy as np

from dynorc.atomic import PathLike
from dynorc.cli.node_columns import NodeTable, label_column, node_column, position_columns
from dynorc.errors import DynorcError, warn
from dynorc.graph import Floats
from dynorc.graph.table import EdgeTable, folded, lookalikes, plain_name
from dynorc.io.edge_list import padding
from dynorc.io.formulas import guarded_text
from dynorc.io.guess.rows import MOST_TITLES, SAMPLE_ROWS
from dynorc.io.numbers import BLANKS, is_number, parse_numbers
from dynorc.io.source import decode, read_bytes, zip_members
from dynorc.io.tables import split_text
from dynorc.io.workbook import read_workbook
from dynorc.messages import about, counted, listed, name_texts, shown


def read_label_texts(
    path: PathLike, nodes: Sequence[Hashable], column: str | None = None
) -> list[str | None]:
    """Each node's label, or None if it has none. `column` is a title, or a number from 1."""

    def choose(table: NodeTable, node: int) -> list[int]:
        return [label_column(table, node, column)]

    table = _read(path, nodes, "label", ["label"], choose)
    labels = [plain_name(cell) or None for cell in table.columns[0]]
    if len(classes := dict.fromkeys(filter(None, labels))) < 2:
        raise DynorcError(f"{path}: agreement needs two different labels, not {listed(classes)}")
    for note in lookalikes(classes, "labels"):
        warn(f"{path}: {note}")
    return labels


def read_positions(path: PathLike, nodes: Sequence[Hashable], decimal: str | None = None) -> Floats:
    """Every node's place in the picture. Numbers are read as weights are."""
    table = _read(path, nodes, "position", ["x", "y"], position_columns)
    origin = EdgeTable((), np.empty((0, 2), np.int32), {}, table.lines * 2)
    origin.separator = table.separator
    with about(path):
        values = parse_numbers([*chain(*table.columns)], origin, decimal)
    places = np.array([x if isinstance(x, float) else np.nan for x in values]).reshape(2, -1).T
    for at in np.flatnonzero(~(abs(places) < 1e100).all(axis=1)).tolist():
        cells = listed(column[at] for column in table.columns)
        raise DynorcError(
            f"{path}: line {table.lines[at]}: x and y must be finite numbers, not {cells}"
        )
    if (places == places[0]).all():
        raise DynorcError(f"{path} puts every node in the same place")
    return places


def _read(
    path: PathLike,
    nodes: Sequence[Hashable],
    what: str,
    wanted: list[str],
    choose: Callable[[NodeTable, int], list[int]],
) -> NodeTable:
    """The chosen columns, with one row for each node. It is empty if the file has none."""
    texts, notes = name_texts(nodes), list[str]()
    # The command's own CSV files may serve, and they guard some names with an apostrophe.
    plain, guarded, exact = (
        {spell(text): at for at, text in enumerate(texts)}
        for spell in (plain_name, guarded_text, str)
    )
    known = plain | guarded | exact
    with about(path):
        table = _table(path, known, wanted, notes)
        node = node_column(table, known, len(wanted))
        if not any(plain_name(name) in known or name in known for name in table.columns[node]):
            raise DynorcError("; ".join(_unmatched(table.columns[node], texts, what)))
        columns = [node, *choose(table, node)]
        if [table.keys[at] for at in columns] != ["node", *wanted]:
            titles = (
                shown(table.titles[x]) if table.titles[x] else f"column {x + 1}" for x in columns
            )
            notes.append(f"took {', '.join(titles)} for node, {', '.join(wanted)}")
        names, *values = (table.columns[at] for at in columns)
        if not (guarded.keys() - exact.keys()).isdisjoint(names):
            known |= guarded  # there, '=x is the node =x, even beside a node '=x
        known = _renumbered(names, texts, notes) or known

        given, strangers = dict[int, tuple[int, list[str]]](), []
        for line, name, *cells in zip(table.lines, names, *values, strict=True):
            if (at := known.get(name, known.get(plain_name(name)))) is None:
                strangers.append(name)
            elif BLANKS.isdisjoint(cells):
                earlier = given.setdefault(at, (line, cells))[1]
                if earlier != cells and [*map(plain_name, earlier)] != [*map(plain_name, cells)]:
                    raise DynorcError(f"line {line} contradicts an earlier line on {shown(name)}")
        missing = [text for at, text in enumerate(texts) if at not in given]
        notes += _unmatched(strangers, missing, what)
        if not given or (missing and what == "position"):
            raise DynorcError("; ".join(notes))
    if notes:
        warn(f"{path}: {'; '.join(notes)}")
    lines, rows = zip(*(given.get(at, (0, [""])) for at in range(len(texts))), strict=True)
    return NodeTable(wanted, [*zip(*rows, strict=True)], [*lines], table.separator)


def _unmatched(strangers: Sequence[str], missing: list[str], what: str) -> list[str]:
    notes = []
    if strangers:
        notes.append(f"some names are no node of the network: {listed(strangers, 3)}")
        notes += lookalikes([*missing, *dict.fromkeys(strangers)], "names")
    if missing:
        notes.append(f"no {what} for {counted(len(missing), 'node')}, such as {shown(missing[0])}")
    return notes


def _renumbered(names: Sequence[str], texts: list[str], notes: list[str]) -> dict[str, int]:
    """The nodes by the file's numbers, if one of the two counts from 0 and the other from 1."""
    if not all(map(_is_count, texts)):
        return {}
    ours, theirs = {*map(int, texts)}, {int(x) for x in map(plain_name, names) if _is_count(x)}
    if ours <= theirs or theirs <= ours or (0 in ours) == (0 in theirs):
        return {}
    step = 1 if 0 in ours else -1
    moved = {number + step for number in ours}
    counts = f"the file counts from {int(step > 0)} and the network from {int(step < 0)}"
    if moved == theirs:
        notes.append(f"{counts}, so its {int(step > 0)} is taken for node {int(step < 0)}")
        return {str(int(text) + step): at for at, text in enumerate(texts)}
    if moved <= theirs or theirs <= moved:
        remedy = "add a row for node 0, in which NA will do" if step > 0 else "delete its row for 0"
        raise DynorcError(f"it seems that {counts}: renumber it or, if it is right, {remedy}")
    return {}


def _is_count(text: str) -> bool:
    return text.isdecimal() and len(text) < 16 and text == str(int(text))


def _below_titles(rows: list[list[str]], first: int) -> int:
    """Units, and rows for other nodes, may stand between the titles and the first node's row."""
    values = {cell for row in rows[first:][:SAMPLE_ROWS] for cell in enumerate(row) if cell[1]}
    for at in reversed(range(first)):
        row = rows[at]
        if len(row) != len(rows[first]):
            break
        units = not row[0] and len(row) > 2 and len(set(row[1:])) == 1
        stranger = row[0] and (any(map(is_number, row)) or not values.isdisjoint(enumerate(row)))
        if not (units or stranger):
            return at + 1
    return first


def _table(path: PathLike, known: dict[str, int], wanted: list[str], notes: list[str]) -> NodeTable:
    def is_header(row: list[str]) -> bool:
        return {"node", *wanted} <= set(map(folded, row))

    def is_data(cells: list[str]) -> bool:
        counts_from_0 = cells[0] == "0" and "1" in known
        return bool(cells[0]) and (counts_from_0 or any(plain_name(x) in known for x in cells))

    if zip_members(data := read_bytes(path)):
        table = read_workbook(data, None, notes, is_header)
    else:
        table = split_text(decode(data, None, notes), has_edges=False)
        notes[:] = [note.partition(" (see")[0] for note in notes]  # --encoding is the network's
    table = table.without_marked(at for at in table.marked if table.rows[at][0] in known).trimmed()
    below_header = (at for at, row in enumerate(table.rows[:MOST_TITLES], 1) if is_header(row))
    with_node = (at for end in (2, None) for at, x in enumerate(table.rows) if is_data(x[:end]))
    start = next(below_header, 0) or _below_titles(table.rows, next(with_node, 0))
    titles, rows = table.rows[start - 1] if start else [], table.rows[start:]
    named = any(row[0] in known for row in rows) or all(row[0].isdecimal() for row in rows)
    if named and {len(row) - len(titles) for row in rows} == {1}:
        titles = ["", *titles]  # R writes none above the names of the rows
    width = len(titles) if is_header(titles) else max(map(len, [titles, *rows]))
    if width <= len(wanted) or not rows:
        raise DynorcError(f"the table needs the columns node, {', '.join(wanted)}")
    for row, line in zip(rows, table.lines[start:], strict=True):
        row += padding(row, line, width, table.separator)
    titles = [*titles, *[""] * width][:width]
    return NodeTable(titles, [*zip(*rows, strict=True)], table.lines[start:], table.separator)
