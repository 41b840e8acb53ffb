"""The one check of an edge table, which leaves one row for each edge."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dynorc.errors import DynorcError
from dynorc.graph.network import Floats, Indices
from dynorc.graph.table import Column, EdgeTable
from dynorc.messages import counted, listed, option, shown, sparsify_advice

Rows = NDArray[np.intp]

_FAULTS = {"None": "missing", "nan": "NaN, or missing"}


def as_floats(cells: Column) -> Floats:
    """The values of a column, with NaN for whatever is not a real number."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "biufmM":
        return np.full(len(cells), np.nan) if cells.dtype.kind in "mM" else cells.astype(np.float64)
    if set(map(type, cells)) <= {float, int, np.float64, np.float32, np.int64}:
        with suppress(OverflowError):
            return np.array(cells, np.float64)
    return np.fromiter(map(_as_float, cells), np.float64)


def simplify(
    table: EdgeTable,
    weight: str | None,
    length: str | None,
    merge: str | None = None,
    directed: bool = False,
    signed: bool = False,
) -> EdgeTable:
    """The first row of each pair of distinct nodes, with the columns "weight" and "length".

    Args:
        table: the edges as listed.
        weight: the column of weights, if any.
        length: the column of lengths, if any.
        merge: how to combine an edge's repeats. With None, they must agree.
        directed: whether to keep one row for each arc. An undirected edge is then two arcs.
        signed: whether weights may be negative, as they are before `sparsify`.
    """
    rows = np.flatnonzero(table.pairs[:, 0] != table.pairs[:, 1])
    loops = len(table.pairs) - len(rows)
    if not len(rows):
        but = " but self-loops" * bool(loops)
        raise DynorcError(f"the graph is empty: it has no edges{but}{table.advice}")
    pairs, notes = table.pairs.take(rows, axis=0), list(table.notes)
    if directed and table.directed is not None:
        both_ways = rows[~np.broadcast_to(table.directed, len(table.pairs))[rows]]
        rows, pairs = np.r_[rows, both_ways], np.r_[pairs, table.pairs[both_ways, ::-1]]
        if len(both_ways) and not table.is_matrix:
            notes.append(f"{counted(len(both_ways), 'undirected edge')} read as two arcs each")
    roles = {"length": length, "weight": weight}
    roles_of = {name: role for role, name in roles.items() if name is not None}
    numbers = {name: _numbers(table, name, role, rows, signed) for name, role in roles_of.items()}
    if weight is None and table.is_matrix and "weight" in table.columns:
        _numbers(table, "weight", "weight", rows, True)  # a missing entry is no sign of an edge
    repeats = Repeats(rows, pairs, directed)
    mirrored = table.is_matrix and not directed
    mirrored = mirrored and (table.directed is False or repeats.are_mirrored())
    if repeats.exist and (mirrored or merge is None):
        conflicts = {name: _conflicts(table, values, repeats) for name, values in numbers.items()}
        mirrored = mirrored and not any(map(len, conflicts.values()))
        for name, places in conflicts.items():
            if len(places) and merge is None:
                raise _conflict_error(table, name, places[0], repeats)
        merge = None if mirrored else merge

    columns = {}
    if weight is not None:
        columns["weight"] = repeats.merged(numbers[weight], merge)
    if length is not None:
        # More contacts between two nodes do not move them apart.
        rule = "mean" if merge == "sum" and length != weight else merge
        columns["length"] = repeats.merged(numbers[length], rule)

    if not directed and (np.any(table.directed) or (table.is_matrix and not mirrored)):
        notes.append(f"directed edges read as undirected (see {option('directed', True)})")
    if (extra := len(rows) - len(repeats.firsts)) and not mirrored:
        how = f"merged by {merge}" if merge and columns else "counted once"
        what = "repeated arc" if directed else "repeated or reversed edge"
        notes.append(f"{counted(extra, what)} {how}")
    every_pair = len(table.nodes) * (len(table.nodes) - 1) / (2 - directed)
    if table.columns and not columns and 6 < len(repeats.firsts) >= every_pair:
        notes.append(f"without weights, all pairs are linked alike: {sparsify_advice()}")
    if loops:
        notes.append(f"dropped {counted(loops, 'self-loop')}")
    if zeros := len(table.stored_zeros):
        notes.append(f"dropped {counted(zeros, 'stored zero')}, since weight 0 means no edge")
    simple = EdgeTable(table.nodes, pairs.take(repeats.firsts, axis=0), columns, None, notes)
    simple.directed, simple.is_matrix = directed, table.is_matrix
    simple.stored_zeros, simple.distance_sign = table.stored_zeros, table.distance_sign
    simple.weight_title = table.weight_title or str(weight)
    return simple


def select(table: EdgeTable, rows: NDArray[Any]) -> EdgeTable:
    """Some rows of a table whose columns are arrays."""
    rows = np.flatnonzero(rows) if rows.dtype == bool else rows
    columns = {name: values[rows] for name, values in table.columns.items()}
    lines = None if table.lines is None else table.lines[rows]
    return replace(table, pairs=table.pairs.take(rows, axis=0), columns=columns, lines=lines)


def stable_order(keys: NDArray[Any]) -> Rows:
    """`argsort` for whole numbers from 0. Sorting values with their rows attached is far faster."""
    bits = len(keys).bit_length()
    if int(keys.max(initial=0)).bit_length() + bits > 64:
        return np.argsort(keys, kind="stable")
    packed = keys.astype(np.uint64)
    packed <<= np.uint64(bits)
    packed |= np.arange(len(keys), dtype=np.uint64)
    packed.sort()
    packed &= np.uint64(2**bits - 1)
    return packed.view(np.int64)


class Repeats:
    """Rows of a table, grouped by their two ends. `firsts` holds rising positions in `rows`."""

    def __init__(self, rows: Rows, pairs: Indices, directed: bool) -> None:
        tails, heads = pairs.T
        self.rows, self.upward = rows, tails < heads
        keys = (tails if directed else np.minimum(tails, heads)).astype(np.int64)
        keys *= int(pairs.max()) + 1
        keys += heads if directed else np.maximum(tails, heads)
        ordered = np.sort(keys)
        opens = np.r_[True, ordered[1:] != ordered[:-1]]
        self.firsts = self.group = np.arange(len(keys))
        self.exist = not opens.all()
        if self.exist:
            order = stable_order(keys)
            leaders, is_first = order[opens], np.zeros(len(keys), bool)
            is_first[leaders] = True
            self.firsts = np.flatnonzero(is_first)
            self.group[order] = (is_first.cumsum() - 1)[leaders][opens.cumsum() - 1]

    def are_mirrored(self) -> bool:
        """Whether each edge is listed once in each direction."""
        return all((np.bincount(self.group, way) == 1).all() for way in (self.upward, ~self.upward))

    def merged(self, values: Floats, rule: str | None) -> Floats:
        if not self.exist:
            return values
        if rule in (None, "max"):  # of values equal to rounding, the same one in any order
            largest = values[self.firsts]
            np.maximum.at(largest, self.group, values)
            return largest
        return np.bincount(self.group, values) / (np.bincount(self.group) if rule == "mean" else 1)


def _as_float(cell: Any) -> float:
    try:
        return np.nan if isinstance(cell, complex | np.complexfloating) else float(cell)
    except (TypeError, ValueError, OverflowError):
        return np.nan


def _numbers(table: EdgeTable, name: str, role: str, rows: Rows, signed: bool) -> Floats:
    if name not in table.columns:
        known = listed(map(str, table.columns), 40)
        raise DynorcError(f"unknown edge attribute {name!r}; the edges have: {known}")
    values = as_floats(table.columns[name])[rows]
    for at in np.flatnonzero(~np.isfinite(values) | (values < 0) & (not signed))[:1]:
        cell, size = str(table.columns[name][rows[at]]), len(table.nodes)
        fault = "negative" if values[at] < 0 else "infinite" if values[at] > 0 else "not a number"
        fault = _FAULTS.get(cell, f"{fault} ({cell[:40]})")
        remedies = ["correct it", sparsify_advice()] if values[at] < 0 else ["correct it"]
        # Without its weights, a table of nearly all pairs says nothing.
        full = table.is_matrix or len(table.pairs) >= max(9, 0.45 * size * (size - 1))
        if role == "length":
            remedies = ["correct it", f"leave out {option(role)}"]
        elif not full:
            remedies.append(f"give {option(role, None)} to ignore that column")
        elif np.isnan(values[at]):
            remedies.append("write 0 where there is no edge")
        raise DynorcError(
            f"{table.line(rows[at])}{shown(str(name))} of {table.edge(rows[at])} is {fault}: "
            f"{', or '.join(remedies)}{table.advice}"
        )
    return values


def _conflicts(table: EdgeTable, values: Floats, repeats: Repeats) -> Rows:
    """The repeats that differ from their edge's first row by more than rounding."""
    first = values[repeats.firsts][repeats.group]
    gap = np.abs(values - first)
    places = np.flatnonzero(gap > 1e-9 * abs(first))
    if not len(places) or (values == values.round()).all():
        return places
    with np.errstate(over="ignore"):
        single = (values == values.astype(np.float32)).all()
    single |= table.is_matrix and table.lines is not None  # text does not show its precision
    # A difference is rounded at the size of its terms, which is 1 in 1 - correlation.
    size = 1 if 1e-4 < (largest := abs(values).max()) < 1 else largest
    rounding = 4 * float(np.finfo(np.float32 if single else np.float64).eps) * size
    return places[gap[places] > np.minimum(rounding, 1e-3 * abs(first[places]))]


def _conflict_error(table: EdgeTable, name: str, at: int, repeats: Repeats) -> DynorcError:
    first = repeats.firsts[repeats.group[at]]
    rows = repeats.rows[[first, at]]
    both = (f"{table.columns[name][row]}{table.line(row, ' on line {}')}" for row in rows)
    from_file = table.lines is not None or table.weight_origin
    how = f"with {option('merge', 'sum')}, mean or max" if from_file else "first"
    opposed = repeats.upward[at] != repeats.upward[first]
    if opposed and np.any(table.directed is None or table.directed):
        how += f", or keep the two directions apart with {option('directed', True)}"
    return DynorcError(
        f"{table.edge(rows[0])} has conflicting values of {shown(str(name))}, "
        f"{' and '.join(both)}: combine them {how}{table.advice}"
    )
