"""Guess which columns hold the two ends of an edge, where no title or option says so."""

import re
from collections.abc import Sequence
from itertools import combinations

from dynorc.errors import DynorcError
from dynorc.graph.table import folded
from dynorc.graph.titles import paired_titles, similar_titles, words
from dynorc.io.cells import Table
from dynorc.io.column import Column, loops, overlap, shared
from dynorc.io.guess import columns as cells
from dynorc.io.guess.columns import ENOUGH_ROWS, FEW_ROWS, all_differ, is_counter, kind
from dynorc.io.guess.titles import AMOUNT, INDEX, is_usual_pair, named_ends
from dynorc.io.numbers import is_number, rough_value
from dynorc.io.options import Options, end_options
from dynorc.messages import listed, option

Pair = tuple[int, int]

_MOMENT = re.compile(
    r"(\d\d(\d\d)?[-/.]\d\d?[-/.]\d+|\d[/.]\d\d?[/.]\d+|\d\d?(:\d\d){1,2})([ T].*)?"
)
_NODE_TITLE = re.compile(r"(node|vertex)(id|name|label)?|id|name|label")
_LINKS = ("-", "--", "->", "-->", "<->", "=>")


def ends(table: Table, names: list[str], columns: Sequence[Column], options: Options) -> Pair:
    """The likeliest ends, or a refusal if they make no network or others fit better."""
    keys = [folded(name) for name in names] or ["?"] * len(columns)
    asked = {x for x, key in enumerate(keys) if options.asks_for(key, x)}
    taken = asked if names else {x for x in asked if str(x + 1) == options.by}
    free = [at for at, key in enumerate(keys) if at not in taken and not INDEX.fullmatch(key)]
    if found := _titled_ends(table, names, columns, free):
        return found
    if not (found := _usual_ends(names, columns)) and len(free) < 2:
        raise DynorcError(f"line {table.lines[0]} ({listed(names)}) lacks a column for an end")
    found = found or _likeliest(free, columns, bool(names))
    first, second = (columns[at] for at in found)
    wide = len(columns) > 3 and all(map(cells.holds_numbers, columns[1:50]))
    flags = wide and columns[1].variety < 3 and {*columns[1].distinct} <= {"0", "1"}
    entries = flags or (wide and kind(columns[1]) == "fraction")
    if entries and not options.lists_edges():
        raise DynorcError(f"{table.not_square()}; for edges, give {option('format', 'edgelist')}")
    described = len(free) > 2 or _NODE_TITLE.fullmatch(keys[found[0]])
    if (described if names else len(free) > 3) and _describe_nodes(first, second):
        return _later_ends(table, names, columns, free)
    others = [x for x in range(found[0], min(len(keys), 8)) if not AMOUNT.fullmatch(keys[x])]
    others = [x for x in others if x not in (*found, *asked) and kind(columns[x]) != "fraction"]
    if rival := _rival(found, others, columns, bool(names)):
        raise _in_doubt(table, found, rival)
    return found


def share_no_name(first: Column, second: Column) -> bool:
    """Whether no name is in both ends, over too many rows for that to be chance."""
    return len(first) >= ENOUGH_ROWS and not shared(first, second)


def may_be_two_mode(titles: list[str], first: Column, second: Column) -> bool:
    """Whether the ends may number two kinds of thing, by their titles or as each counts from 1."""
    one_kind = named_ends(titles) or is_usual_pair(titles) or paired_titles(titles, numbered=True)
    if one_kind or not kind(first) == kind(second) == "whole":
        return False
    if titles:
        return shared(first, second) > 0
    fewer, more = sorted([first.variety, second.variety])
    counts = _counts_up(first) and _counts_up(second) and shared(first, second) == fewer < more
    return counts and (fewer >= FEW_ROWS or loops(first, second) > 0)


def _counts_up(column: Column) -> bool:
    """Whether the names are all the numbers from 0 or 1 to some other."""
    if (values := column.whole_numbers) is None:
        return False
    return bool(values.min() <= 1 and values.max() - values.min() + 1 == column.variety >= 4)


def _describe_nodes(first: Column, second: Column) -> bool:
    alone = all_differ(first) and share_no_name(first, second)
    return alone or (first[0] == second[0] and loops(first, second) == len(first))


def _later_ends(table: Table, names: list[str], columns: Sequence[Column], free: list[int]) -> Pair:
    """The first columns only identify the rows, so the ends are elsewhere, or absent."""
    linked = [x for x in combinations(free[:12], 2) if _form_network(*(columns[at] for at in x))]
    if len(titled := [x for x in paired_titles(names, numbered=True) if x in linked]) == 1:
        return titled[0]
    advice = end_options()
    for one, other in (titled or linked)[:1]:
        advice = f"name them, as in {option('source', one + 1)} and {option('target', other + 1)}"
    raise DynorcError(
        f"line {table.lines[0]} ({listed(names or table.rows[0], 100)}) heads a table of nodes, or "
        f"of edges with their ends elsewhere: give a file with a column for each end, or {advice}"
    )


def _titled_ends(
    table: Table, names: list[str], columns: Sequence[Column], free: list[int]
) -> Pair | None:
    """Titles that differ in one word: from and to, or any other if the columns share names.

    Of several such pairs, the ends have the most names. The others give their kinds or places.
    """

    def of(pair: Pair) -> list[Column]:
        return [columns[at] for at in pair]

    def may_be_ends(pair: Pair) -> bool:
        return {*pair} <= {*free} and _may_be_ends(*of(pair))

    pairs = [*filter(may_be_ends, paired_titles(names))]
    early = [x for x in similar_titles(names) if x[0] in free[:2] and len(free) > 2]
    if not (pairs := pairs or [x for x in early if may_be_ends(x) and _are_linked(*of(x))]):
        return None
    leading = free[0], free[1]
    others = [x for x in pairs if {*x} == {*leading} or not _is_period(names[x[0]], *of(x))]
    if others != pairs and any(_form_network(*of(x)) for x in [leading, *others]):
        pairs = others
    if not (best := max(pairs, key=lambda x: _breadth(*of(x)), default=None)):
        return None
    if {*best} == {*leading}:
        return best
    ours, theirs = _breadth(*of(best)), _breadth(*of(leading))
    if not shared(*of(leading)):
        crowded = len(columns[0]) > ours**2 and theirs > ours
        return None if crowded and min(best) not in leading else best
    if not shared(*of(best)) or not (ours > theirs or min(best) in leading):
        return None
    if min(best) not in leading and leading not in pairs and _form_network(*of(leading)):
        raise _in_doubt(table, leading, best)
    return best


def _in_doubt(table: Table, found: Pair, rival: Pair) -> DynorcError:
    one, two, three, four = (at + 1 for at in (*found, *rival))
    return DynorcError(
        f"from line {table.lines[0]}, the ends may be columns {one} and {two}, or {three} and "
        f"{four}: name them, as in {option('source', three)} and {option('target', four)}"
    )


def _breadth(first: Column, second: Column) -> int:
    return first.variety + second.variety - shared(first, second)


def _may_be_ends(first: Column, second: Column) -> bool:
    """Both hold words, or both whole numbers, which pandas may have saved as 101.0."""
    kinds = {kind([cell.removesuffix(".0") for cell in x[:1000]]) for x in (first, second)}
    named = first[0] and second[0] and not _MOMENT.fullmatch(first[0])
    return bool(named) and kinds in ({"whole"}, {"text"})


def _are_linked(first: Column, second: Column) -> bool:
    return overlap(first, second) > 1 / 3 and 2 * loops(first, second) < len(first)


def _form_network(first: Column, second: Column) -> bool:
    """Two columns of kinds share their names too, but have fewer pairs of them than rows."""
    roomy = _breadth(first, second) ** 2 > len(first)
    return roomy and _may_be_ends(first, second) and _are_linked(first, second)


def _is_period(title: str, start: Column, end: Column) -> bool:
    """Whether two columns such as start and end may say when an edge exists."""
    rows = zip(start[:1000], end[:1000], strict=True)
    ordered = all(is_number(x) and (not y or rough_value(x) <= rough_value(y)) for x, y in rows)
    return ordered and not any(map(_NODE_TITLE.fullmatch, words(title)))


def _usual_ends(names: list[str], columns: Sequence[Column]) -> Pair | None:
    """A pair such as bus0 and bus1 that shares values, with at most one other column before it."""
    start = next((at for at, name in enumerate(names) if not INDEX.fullmatch(folded(name))), 0)
    for at in range(max(start - 1, 0), min(start + 2, len(names) - 1)):
        if is_usual_pair(names[at : at + 2]) and shared(columns[at], columns[at + 1]):
            return at, at + 1
    return None


def _likeliest(free: list[int], columns: Sequence[Column], has_header: bool) -> Pair:
    """The first two free columns, unless two others plainly fit better."""
    if len(free) > 2 and _has_link_between(*(columns[at] for at in free[:3])):
        del free[1]
    if len(free) > 2 and _leads_with_index([columns[at] for at in free], has_header):
        free = free[1:]
    first, second = free[:2]
    kinds = {at: kind(columns[at]) for at in free[:8]}
    if len(free) == 2 or kinds[first] == kinds[second] == "whole":
        return first, second
    if "fraction" not in (kinds[first], kinds[second]) and shared(columns[first], columns[second]):
        return first, second
    wanted = ("text", "whole") if "fraction" in (kinds[first], kinds[second]) else ("text",)
    common = {
        (one, other): shared(columns[one], columns[other])
        for one, other in combinations(kinds, 2)
        if kinds[one] == kinds[other] and kinds[one] in wanted
    }
    best = max(common, key=common.__getitem__, default=None)
    return best if best and (common[best] or kinds[first] == "fraction") else (first, second)


def _rival(
    ends: Pair, others: list[int], columns: Sequence[Column], has_header: bool
) -> Pair | None:
    """Two columns that fit better than the guessed ends, as in 'time i j' or 'layer u v w'.

    True ends hold much the same names, but hardly ever in the same row.
    """
    if not others or (rows := len(columns[0])) < FEW_ROWS:
        return None
    if not has_header and ends == (0, 1) and 2 in others and _may_be_labelled_edges(*columns[:3]):
        return 1, 2
    if ends == (0, 1) and {2, 3} <= {*others} and 2 * loops(columns[1], columns[3]) > rows:
        return 0, 2  # node, layer, node, layer
    fit = overlap(*(columns[at] for at in ends))
    for one, other in combinations(sorted([*ends, *others]), 2):
        if (one, other) == ends or (fit and one not in ends and other not in ends):
            continue
        fewer, more = sorted(columns[at].variety for at in (one, other))
        is_star = more == rows and columns[ends[0]].variety < FEW_ROWS
        rival_fit = overlap(columns[one], columns[other])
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


def _has_link_between(first: Column, second: Column, third: Column) -> bool:
    """Whether the second column only joins the ends, as in '1 -- 2' or 'hub binds leaf'."""
    if is_number(second[0]) or kind(first) != kind(third) or second.variety > 1:
        return False
    return second[0] in _LINKS or (kind(third) == "text" and first.variety == 1)


def _may_be_labelled_edges(first: Column, second: Column, third: Column) -> bool:
    """Whether 'row i j' fits as well as a weighted tree's 'child parent weight'."""
    if not cells.may_number_rows(first) or loops(second, third):
        return False
    return not all_differ(second) and overlap(second, third) > 1 / 4


def _leads_with_index(columns: Sequence[Column], has_header: bool) -> bool:
    """Row numbers look like the sources of a weighted path or tree, but make no sense as such."""
    counter, second, third = columns[:3]
    shuffled = cells.is_index(None, counter) and _may_be_labelled_edges(counter, second, third)
    if not (is_counter(counter) or (shuffled and not has_header)) or kind(second) != kind(third):
        return False
    path = loops(counter, second) <= loops(second, third)
    return kind(second) == "text" or len(columns) > 3 or not path
