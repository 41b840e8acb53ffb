"""Guess which columns hold the two ends of an edge, where no title or option says so."""

import re
from collections.abc import Sequence
from itertools import combinations

from dynorc.errors import DynorcError
from dynorc.graph.table import folded
from dynorc.io.cells import Table
from dynorc.io.guess import columns as cells
from dynorc.io.guess.columns import ENOUGH_ROWS, FEW_ROWS, Column, all_differ, is_counter, kind
from dynorc.io.guess.titles import AMOUNT, INDEX, is_usual_pair, named_ends
from dynorc.io.numbers import is_number
from dynorc.io.options import Options, end_options
from dynorc.messages import listed, option

_NODE_TITLE = re.compile(r"(node|vertex)(id|name|label)?|id|name|label")
_LINKS = ("-", "--", "->", "-->", "<->", "=>")


def ends(
    table: Table, names: list[str], columns: Sequence[Column], options: Options
) -> tuple[int, int]:
    """The likeliest ends, or a refusal if they make no network or others fit better."""
    keys = [folded(name) for name in names] or ["?"] * len(columns)
    asked = {x for x, key in enumerate(keys) if options.asks_for(key, x)}
    taken = asked if names else {x for x in asked if str(x + 1) == options.by}
    free = [at for at, key in enumerate(keys) if at not in taken and not INDEX.fullmatch(key)]
    if not (found := _usual_ends(names, columns)) and len(free) < 2:
        raise DynorcError(f"line {table.lines[0]} ({listed(names)}) lacks a column for an end")
    found = found or _likeliest(free, columns, bool(names))
    first, second = (columns[at] for at in found)
    wide = len(columns) > 3 and all(map(cells.holds_numbers, columns[1:50]))
    entries = wide and (kind(columns[1]) == "fraction" or set(columns[1]) <= {"0", "1"})
    if entries and not options.lists_edges():
        raise DynorcError(f"{table.not_square()}; for edges, give {option('format', 'edgelist')}")
    described = len(free) > 2 or _NODE_TITLE.fullmatch(keys[found[0]])
    lone = (all_differ(first) and share_no_name(first, second)) or first == second
    if (names and described and lone) or "sharedname" in keys:  # as Cytoscape's tables have
        raise DynorcError(
            f"line {table.lines[0]} ({listed(names, 100)}) heads a table of nodes, or of edges "
            f"without their ends: give a file with a column for each end, or {end_options()}"
        )
    others = [x for x in range(found[0], min(len(keys), 8)) if not AMOUNT.fullmatch(keys[x])]
    others = [x for x in others if x not in (*found, *asked) and kind(columns[x]) != "fraction"]
    if rival := _rival(found, others, columns, bool(names)):
        one, two, three, four = (at + 1 for at in (*found, *rival))
        raise DynorcError(
            f"from line {table.lines[0]}, the ends may be columns {one} and {two}, or {three} and "
            f"{four}: name them, as in {option('source', three)} and {option('target', four)}"
        )
    return found


def share_no_name(first: Column, second: Column) -> bool:
    """Whether no name is in both ends, over too many rows for that to be chance."""
    return len(first) >= ENOUGH_ROWS and set(first).isdisjoint(second)


def may_be_two_mode(titles: list[str], first: Column, second: Column) -> bool:
    """Whether the ends may number two kinds of thing, by their titles or as each counts from 1."""
    if not kind(first) == kind(second) == "whole" or named_ends(titles) or is_usual_pair(titles):
        return False
    fewer, more = sorted([set(first), set(second)], key=len)
    if titles:
        return not fewer.isdisjoint(more)
    counts = all(is_counter(sorted(x, key=lambda cell: (len(cell), cell))) for x in (fewer, more))
    return counts and fewer < more and (len(fewer) >= FEW_ROWS or loops(first, second) > 0)


def loops(first: Column, second: Column) -> int:
    return sum(map(str.__eq__, first, second))


def _usual_ends(names: list[str], columns: Sequence[Column]) -> tuple[int, int] | None:
    """A pair such as bus0 and bus1 that shares values, with at most one other column before it."""
    start = next((at for at, name in enumerate(names) if not INDEX.fullmatch(folded(name))), 0)
    for at in range(max(start - 1, 0), min(start + 2, len(names) - 1)):
        if is_usual_pair(names[at : at + 2]) and set(columns[at]) & set(columns[at + 1]) - {""}:
            return at, at + 1
    return None


def _likeliest(free: list[int], columns: Sequence[Column], has_header: bool) -> tuple[int, int]:
    """The first two free columns, unless two others plainly fit better."""
    if len(free) > 2 and _has_link_between(*(columns[at] for at in free[:3])):
        del free[1]
    if len(free) > 2 and _leads_with_index([columns[at] for at in free], has_header):
        free = free[1:]
    first, second = free[:2]
    kinds = {at: kind(columns[at]) for at in free[:8]}
    if len(free) == 2 or kinds[first] == kinds[second] == "whole":
        return first, second
    names_in = {at: set(columns[at]) - {""} for at in kinds if kinds[at] != "fraction"}
    if names_in.get(first, set()) & names_in.get(second, set()):
        return first, second
    wanted = ("text", "whole") if "fraction" in (kinds[first], kinds[second]) else ("text",)
    shared = {
        (one, other): len(names_in[one] & names_in[other])
        for one, other in combinations(names_in, 2)
        if kinds[one] == kinds[other] and kinds[one] in wanted
    }
    best = max(shared, key=shared.__getitem__, default=None)
    return best if best and (shared[best] or kinds[first] == "fraction") else (first, second)


def _rival(
    ends: tuple[int, int], others: list[int], columns: Sequence[Column], has_header: bool
) -> tuple[int, int] | None:
    """Two columns that fit better than the guessed ends, as in 'time i j' or 'layer u v w'.

    True ends hold much the same names, but hardly ever in the same row.
    """
    if not others or (rows := len(columns[0])) < FEW_ROWS:
        return None
    if not has_header and ends == (0, 1) and 2 in others and _may_be_labelled_edges(*columns[:3]):
        return 1, 2
    if ends == (0, 1) and {2, 3} <= {*others} and 2 * loops(columns[1], columns[3]) > rows:
        return 0, 2  # node, layer, node, layer
    names_in = {at: set(columns[at]) for at in sorted([*ends, *others])}
    fit = overlap(*(names_in[at] for at in ends))
    for one, other in combinations(names_in, 2):
        if (one, other) == ends or (fit and one not in ends and other not in ends):
            continue
        fewer, more = sorted(len(names_in[at]) for at in (one, other))
        is_star = more == rows and len(names_in[ends[0]]) < FEW_ROWS
        rival_fit = overlap(names_in[one], names_in[other])
        if fewer < 3 or is_star or rival_fit <= min(fit, 1 / 3):
            continue
        same = loops(columns[one], columns[other])
        if rival_fit > max(1.5 * fit, 1 / 3) and same <= rows // 50:
            return one, other
        if rival_fit > max(4 * fit, 0.1) and not same and 3 * fewer > 2 * more:
            return one, other
        if not same and loops(*(columns[at] for at in ends)) > 2 * (rival_fit <= fit):
            return one, other
    return None


def overlap(first: set[str], second: set[str]) -> float:
    """The share of all their names that two ends have in common."""
    return len(first & second) / len(first | second)


def _has_link_between(first: Column, second: Column, third: Column) -> bool:
    """Whether the second column only joins the ends, as in '1 -- 2' or 'hub binds leaf'."""
    if is_number(second[0]) or kind(first) != kind(third) or len(set(second)) > 1:
        return False
    return second[0] in _LINKS or (kind(third) == "text" and len(set(first)) == 1)


def _may_be_labelled_edges(first: Column, second: Column, third: Column) -> bool:
    """Whether 'row i j' fits as well as a weighted tree's 'child parent weight'."""
    if not cells.may_number_rows(first) or loops(second, third):
        return False
    return not all_differ(second) and overlap(set(second), set(third)) > 1 / 4


def _leads_with_index(columns: Sequence[Column], has_header: bool) -> bool:
    """Row numbers look like the sources of a weighted path or tree, but make no sense as such."""
    counter, second, third = columns[:3]
    shuffled = cells.is_index(None, counter) and _may_be_labelled_edges(counter, second, third)
    if not (is_counter(counter) or (shuffled and not has_header)) or kind(second) != kind(third):
        return False
    path = loops(counter, second) <= loops(second, third)
    return kind(second) == "text" or len(columns) > 3 or not path
