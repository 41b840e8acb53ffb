"""Find the columns of weights and lengths."""

import re
from itertools import islice

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable, called_weight, folded
from dynorc.io.column import as_column
from dynorc.io.guess.columns import ENOUGH_ROWS, holds_numbers
from dynorc.io.guess.titles import AMOUNT, INDEX, find_column
from dynorc.io.numbers import value_of
from dynorc.io.options import AUTO, Options
from dynorc.messages import listed, option, shown

_NO_WEIGHT = re.compile(
    rf"{INDEX.pattern}|(edge|link|networkx)?(id|key)|suid|label|name|type|kappa(scale\d+)?"
    r"|(organism|species|taxid)\w*|edgebetweenness"
)
_IDENTIFIER = re.compile(r".*((\b|_)(?i:id|idx|index|key)|[a-z]I[Dd])")
_DOUBTFUL = re.compile(
    r"graph|year|month|day|date|datetime|time|timestamp|ts?|start|end|layer|group|class|category|colou?r"
)
# Years, dates such as 20210727 with or without the hour, and Unix times down to nanoseconds.
_DATES = [(1900, 2100), (19e6, 21e6), (19e12, 21e12)]
_DATES += [(3e8 * unit, 2.2e9 * unit) for unit in (1, 1e3, 1e6, 1e9)]


def weight(edges: EdgeTable, options: Options) -> str | None:
    """The column asked for, or the one called weight, or else the only column of amounts."""
    if options.weight != AUTO:
        return None if options.weight is None else _find(edges, options.weight, "weight")
    named = called_weight(edges.columns) or called_weight(edges.columns, edges.usual_weight)
    if named and not edges.weight_origin:
        return named
    lengths = options.length != "weight" and length(edges, options, None)
    unfit = {x for x in edges.columns if x == lengths or _NO_WEIGHT.fullmatch(folded(x))} - {named}
    numeric = [name for name, x in edges.columns.items() if name not in unfit and holds_numbers(x)]
    for name, kind in [(x, kind) for x in numeric if (kind := _other_kind(edges, x))]:
        edges.notes.append(f"{shown(name)} holds {kind}, not weights (see {option('weight')})")
        numeric.remove(name)
    if named in numeric:
        numeric = [named]
    if len(numeric) > 1 or (numeric and _is_doubtful(edges, numeric[0])):
        titles = [edges.weight_origin if name == named else name for name in numeric]
        raise DynorcError(
            f"no column is called weight, and {edges.line(0, 'line {}')} onwards has numbers in "
            f"{listed(titles, 100)}{', which may be times or labels' * (len(titles) == 1)}: "
            f"choose with {option('weight')}, or give {option('weight', None)}{edges.advice}"
        )
    # A third column without a title is the weight by custom, unless it looks like references.
    if numeric and (numeric != [named] or min(_sample(edges, numeric[0])) > 1e4):
        edges.notes.append(f"guessed the weights: if there are none, give {option('weight', None)}")
    return numeric[0] if numeric else None


def length(edges: EdgeTable, options: Options, weight: str | None) -> str | None:
    """The column asked for, where "weight" stands for that of the weights."""
    if options.length == "weight" and weight and "weight" not in map(str.lower, edges.columns):
        return weight
    return None if options.length is None else _find(edges, options.length, "length")


def _find(edges: EdgeTable, name: str, argument: str) -> str:
    titles = list(edges.columns)
    name = name if name in titles else edges.column_numbers.get(name, name)
    return titles[find_column(name, argument, titles)]


def _sample(edges: EdgeTable, name: str) -> list[float]:
    return [value_of(cell, ".") for cell in islice(filter(None, edges.columns[name]), 1000)]


def _other_kind(edges: EdgeTable, name: str) -> str | None:
    """What a column of numbers holds, if it is plainly no amount."""
    values, size = _sample(edges, name), len(edges.nodes)
    if AMOUNT.fullmatch(folded(name)):
        return None
    if _IDENTIFIER.fullmatch(name) and all(value.is_integer() for value in values):
        return "identifiers"
    if set(values) != {0, 1} or len(edges.pairs) >= size * (size - 1) / 2:
        return None  # where every pair is listed, 0 means no edge
    every_value = {value_of(x, ".") for x in as_column(edges.columns[name]).distinct if x}
    return "flags" if every_value == {0, 1} else None


def _is_doubtful(edges: EdgeTable, name: str) -> bool:
    """Whether the numbers may as well be dates, groups, or what is left of an index."""
    if name in edges.row_labels or _DOUBTFUL.fullmatch(folded(name)):
        return True
    values = _sample(edges, name)
    if len(set(values)) < 2 or (name != "weight" and AMOUNT.fullmatch(folded(name))):
        return False
    whole, least, most = all(value.is_integer() for value in values), min(values), max(values)
    counts_up = whole and len(set(values)) == len(values) == most - least + 1 >= ENOUGH_ROWS
    dates = any(low <= least and most <= high for low, high in _DATES[0 if whole else 3 :])
    return dates or (counts_up and (name != "weight" or least == 0))
