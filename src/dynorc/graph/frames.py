"""DataFrames, which hold an adjacency matrix with labels or one edge in each row."""

from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable, called_weight, folded, from_matrix
from dynorc.graph.titles import paired_titles
from dynorc.messages import listed

_END_TITLES = (("source", "target"), ("from", "to"), ("u", "v"))


def from_frame(frame: Any, wanted: list[str]) -> EdgeTable:
    """The edges in a pandas DataFrame. `wanted` are the columns of weights and lengths."""
    if not frame.columns.is_unique:
        raise DynorcError("the DataFrame has two columns of the same name")
    if set(wanted) <= {"weight"} and (matrix := _labelled_matrix(frame)) is not None:
        entries = from_matrix(matrix.to_numpy(na_value=np.nan))
        return replace(entries, nodes=tuple(matrix.index.tolist()))
    levels = [f"level_{at}" if x is None else x for at, x in enumerate(frame.index.names)]
    titled = {folded(str(title)): title for title in [*levels, *frame] if title not in wanted}
    named = [[titled[x] for x in pair] for pair in _END_TITLES if titled.keys() >= set(pair)]
    notes: list[str] = []
    ends = named[0] if named else _guess_ends(frame, levels, wanted, notes)
    sources, targets = (
        frame[end] if end in frame.columns else frame.index.get_level_values(levels.index(end))
        for end in ends
    )
    import pandas as pd

    whole = sources.dtype == targets.dtype and isinstance(sources.dtype, np.dtype)
    whole = whole and sources.dtype.kind in "iu"
    names = np.column_stack([x.to_numpy(None if whole else object) for x in (sources, targets)])
    codes, nodes = pd.factorize(names.ravel())
    pairs = codes.astype(np.int32).reshape(-1, 2)
    if (blank := np.minimum(*pairs.T) < 0).any():
        raise DynorcError(f"row {frame.index[blank].tolist()[0]!r} of the DataFrame lacks a name")
    columns = {name: frame[name].to_numpy() for name in frame.columns if name not in ends}
    return EdgeTable(tuple(nodes.tolist()), pairs, columns, notes=notes)


def _labelled_matrix(frame: Any) -> Any:
    """The DataFrame with its columns in the order of its rows, or None unless they have one set."""
    size = len(frame)
    if frame.shape != (size, size) or (size < 3 and frame.columns.tolist() == list(range(size))):
        return None
    # A CSV file's numbered labels come back as numbers in the index, but as text in the header.
    rows, columns = ([str(label) for label in axis] for axis in frame.axes)
    if len(set(rows)) == size and set(rows) == set(columns):
        return frame.set_axis(columns, axis=1)[rows]
    unindexed = size > 3 and frame.index.tolist() == list(range(size))  # as in polars
    if unindexed and (values := frame.to_numpy()).dtype.kind in "iuf":
        return frame.set_axis(frame.columns) if np.allclose(values, values.T) else None
    return None


def _guess_ends(frame: Any, levels: list[Any], wanted: list[str], notes: list[str]) -> list[Any]:
    """The two levels of an index, as `groupby` leaves, or the two columns beside the weights."""
    free = [x for x in frame.columns if x not in wanted and not called_weight([x])]
    fractions = any(frame[x].dtype.kind == "f" and (frame[x] % 1 > 0).any() for x in free[:2])
    indexed = None not in frame.index.names
    ends = levels if len(levels) > 1 and (indexed or fractions or len(free) != 2) else free
    if paired := _paired_ends(frame, ends):
        ends, indexed = paired, indexed or len(ends) > 2
    if len(ends) != 2:
        titles = listed(map(str, dict.fromkeys([*ends, *frame])), 40)
        raise DynorcError(
            f"cannot tell the ends of the edges among {titles}: name them 'source' and 'target', "
            "and give any column of weights as weight=; a matrix needs the same labels on its rows "
            "and its columns"
        )
    if indexed or fractions or len(levels) > 1:
        notes.append(f"took {listed(map(str, ends))} for the ends, for want of 'source', 'target'")
    return ends


def _paired_ends(frame: Any, titles: list[Any]) -> list[Any]:
    """The only pair such as from_bus and to_bus, unless two other columns may be the ends."""
    pairs = paired_titles([*map(str, titles)])
    ends = [titles[at] for at in pairs[0]] if len(pairs) == 1 else []
    if not ends or len(titles) == 2:
        return ends
    named = [x for x in titles if x in frame and frame[x].dtype.kind != "f"]
    names = {x: set(frame[x].astype(str).unique()) for x in named}
    most = max(len(names.get(end, ())) for end in ends)
    others = [cells for title, cells in names.items() if title not in ends]
    # As in person, friend, start, end. Kinds share their names too, but have few.
    rivals = any(
        len(one | other) < 3 * len(one & other) and len(one | other) ** 2 > max(len(frame), 9)
        for one, other in combinations(others, 2)
    )
    return ends if most and not rivals and sum(len(cells) > most for cells in others) < 2 else []
