"""Find the columns of weights and lengths."""

import re
from itertools import islice

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable, called_weight, folded
from dynorc.io.guess.columns import ENOUGH_ROWS, holds_numbers
from dynorc.io.guess.titles import AMOUNT, INDEX, find_column
from dynorc.io.numbers import value_of
from dynorc.io.options import AUTO, Options
from dynorc.messages import listed, option, shown

_NO_WEIGHT = re.compile(
    rf"{INDEX.pattern}|(edge|link|networkx)?(id|key)|suid|label|name|type|kappa(scale\d+)?"
    r"|(organism|species|taxid)\w*"
)
_IDENTIFIER = re.compile(r".*((\b|_)(?i:id|idx|index|key)|[a-z]I[Dd])")
_DOUBTFUL = re.compile(
    r"year|month|day|date|datetime|time|timestamp|ts?|start|end|layer|group|class|category|colou?r"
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
    numeric = []
    for name, column in edges.columns.items():
        if name != named and (name == lengths or _NO_WEIGHT.fullmatch(folded(name))):
            continue
        if holds_numbers(column):
            if kind := _other_kind(edges, name):
                edges.notes.append(
                    f"{shown(name)} holds {kind}, not weights (see {option('weight')})"
                )
            else:
                numeric.append(name)
    if named in numeric:
        numeric = [named]
    if len(numeric) > 1 or (numeric and _is_doubtful(edges, numeric[0])):
        titles = [edges.weight_origin if name == named else name for name in numeric]
        raise DynorcError(
            f"no column is called weight, and {edges.line(0, 'line {}')} onwards has numbers in "
            f"{listed(titles, 100)}{', which may be times or labels' * (len(titles) == 1)}: "
            f"choose with {option('weight')}, or give {option('weight', None)}{edges.advice}"
        )
    if numeric and numeric != [named]:
        edges.notes.append(
            f"guessed that {shown(numeric[0])} holds weights: if not, give {option('weight', None)}"
        )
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
    if AMOUNT.fullmatch(folded(name)):
        return None
    values = _sample(edges, name)
    if _IDENTIFIER.fullmatch(name) and all(value.is_integer() for value in values):
        return "identifiers"
    size = len(edges.nodes)
    every_pair = len(edges.pairs) >= size * (size - 1) / 2  # then 0 means no edge
    if set(values) == {0, 1} and not every_pair:
        flags = {value_of(cell, ".") for cell in set(edges.columns[name]) - {""}} == {0, 1}
        return "flags" if flags else None
    return None


def _is_doubtful(edges: EdgeTable, name: str) -> bool:
    """Whether the numbers may as well be dates, groups, or what is left of an index."""
    if name in edges.row_labels or _DOUBTFUL.fullmatch(folded(name)):
        return True
    if name != "weight" and AMOUNT.fullmatch(folded(name)):
        return False
    values = _sample(edges, name)
    if len(set(values)) < 2:
        return False
    whole = all(value.is_integer() for value in values)
    counts_up = len(set(values)) == len(values) == max(values) - min(values) + 1 >= ENOUGH_ROWS
    if whole and counts_up and (name != "weight" or min(values) == 0):
        return True
    return any(
        low <= min(values) and max(values) <= high for low, high in _DATES[3 * (not whole) :]
    )
