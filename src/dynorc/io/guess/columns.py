"""Guess which columns hold the two ends of an edge."""

import re
from collections.abc import Sequence
from itertools import combinations, islice

from dynorc.errors import DynorcError
from dynorc.graph.table import folded
from dynorc.io.numbers import MISSING, is_number, value_of
from dynorc.io.options import Options
from dynorc.messages import listed, option, shown

Column = Sequence[str]

_KIND = "(?:node|vertex|gene|protein)?(?:id|name|label)?"
_NODE = "(?:node|vertex|gene|protein|interactor|person|user|actor|id|name)(?:id|name)?"
_ENDS = [
    (re.compile(f"{_KIND}(?:{source}){_KIND}"), re.compile(f"{_KIND}(?:{target}){_KIND}"))
    for source, target in [
        ("source|src", "target|tgt|trg|dst|dest|destination|sink"),
        ("from", "to"),
        ("origin", "dest|destination"),
        ("sender", "receiver|recipient"),
        (f"{_NODE}[1aiu]", f"{_NODE}[2bjv]"),
    ]
]
# These mark a header, but may also name columns other than the ends.
_USUAL_PAIRS = re.compile(
    r"(\w{2,})[1a] \1[2b]|(\w+)1 \2[2]|u v|i j|start end|head tail|tail head|ego alter|pre post"
    r"|parent child|child parent|row col(umn)?|caller callee|citing cited|first second|left right"
    r"|(?P<stem>\w{2,})0 (?P=stem)1|pre(?P<rest>\w+) post(?P=rest)|index variable"
)
INDEX = re.compile(r"|unnamed\d+|index|level0|rownames?|rowid")
AMOUNT = re.compile(
    r"\w*(weight|value|count|score|strength|freq|frequency|similarity|distance)s?|[wn0]|column\d+"
)
_NODE_TITLE = re.compile(r"(node|vertex)?(id|name|label)?")
ENOUGH_ROWS = 10  # with fewer, a column's values are often all different by chance
_FEW_ROWS = 6
_LINKS = ("-", "--", "->", "-->", "<->", "=>")


def named_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns whose names say that they are the ends."""
    keys = [folded(name) for name in names[:200]]
    for patterns in _ENDS:
        sources, targets = (
            sorted(
                (at for at, key in enumerate(keys) if x.fullmatch(key)),
                key=lambda at: len(keys[at]),
            )
            for x in patterns
        )
        if sources and targets:
            return sources[0], targets[0]
    return None


def is_usual_pair(names: Sequence[str]) -> bool:
    return bool(_USUAL_PAIRS.fullmatch(" ".join(map(folded, names))))


def ends(names: list[str] | None, columns: Sequence[Column], options: Options) -> tuple[int, int]:
    """The first two columns, unless two others plainly fit better."""
    free = list(range(len(columns)))
    if names:
        if usual := _usual_ends(names, columns):
            return usual
        taken = _asked_for(options)
        keys = [folded(name) for name in names]
        others = [at for at, key in enumerate(keys) if not (key in taken or INDEX.fullmatch(key))]
        if len(others) < 2:
            raise DynorcError(
                f"the header ({listed(names)}) lacks a column for each end of an edge"
            )
        free = others
    if len(free) > 2 and _has_link_between(*(columns[at] for at in free[:3])):
        del free[1]
    if len(free) > 2 and _leads_with_index([columns[at] for at in free], bool(names)):
        del free[0]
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


def rival_ends(
    names: list[str] | None, columns: Sequence[Column], ends: tuple[int, int], options: Options
) -> tuple[int, int] | None:
    """Two columns that fit better than the guessed ends, as in 'time i j' or 'layer u v w'.

    True ends hold much the same names, but hardly ever in the same row.
    """
    taken = _asked_for(options)
    keys = [folded(name) for name in names] if names else [""] * len(columns)
    others = [
        at
        for at, key in enumerate(keys[:8])
        if at > ends[0] and not ({key, str(at + 1)} & taken or AMOUNT.fullmatch(key))
    ]
    others = [at for at in others if at not in ends and kind(columns[at]) != "fraction"]
    rows = len(columns[0])
    if not others or rows < _FEW_ROWS:
        return None
    if not names and ends == (0, 1) and 2 in others and _may_be_labelled_edges(*columns[:3]):
        return 1, 2
    names_in = {at: set(columns[at]) for at in sorted([*ends, *others])}

    def overlap(one: int, other: int) -> float:
        shared = len(names_in[one] & names_in[other])
        return shared / (len(names_in[one]) + len(names_in[other]) - shared)

    fit = overlap(*ends)
    if ends == (0, 1) and {2, 3} <= {*others} and 2 * _loops(columns[1], columns[3]) > rows:
        return 0, 2  # node, layer, node, layer
    for one, other in combinations(names_in, 2):
        if (one, other) == ends or (fit and one not in ends and other not in ends):
            continue
        fewer, more = sorted(len(names_in[at]) for at in (one, other))
        is_star = more == rows and len(names_in[ends[0]]) < _FEW_ROWS
        if fewer < 3 or is_star or (rival_fit := overlap(one, other)) <= min(fit, 1 / 3):
            continue
        loops = _loops(columns[one], columns[other])
        if rival_fit > max(1.5 * fit, 1 / 3) and loops <= rows // 50:
            return one, other
        if rival_fit > max(4 * fit, 0.1) and not loops and 3 * fewer > 2 * more:
            return one, other
        if not loops and _loops(*(columns[at] for at in ends)) > 2 * (rival_fit <= fit):
            return one, other
    return None


def _loops(first: Column, second: Column) -> int:
    return sum(map(str.__eq__, first, second))


def given_ends(names: list[str] | None, width: int, options: Options) -> tuple[int, int]:
    """The columns that the user named, by number from 1 or by title."""
    found = []
    for argument, end in (("source", str(options.source)), ("target", str(options.target))):
        if end.isdecimal() and len(end) < 10 and 1 <= int(end) <= width:
            matches = [int(end) - 1]
        else:
            matches = [at for at, name in enumerate(names or []) if name == end]
            matches = matches or [
                at for at, x in enumerate(names or []) if folded(x) == folded(end)
            ]
        if len(matches) != 1:
            raise DynorcError(
                f"{'several columns match' if matches else 'there is no column'} {shown(end)} for "
                f"{option(argument)}; the table has "
                f"{listed(names) if names else f'{width} columns and no header'}"
            )
        found += matches
    if found[0] == found[1]:
        raise DynorcError(f"{option('source')} and {option('target')} name the same column")
    return found[0], found[1]


def lists_nodes(names: list[str], columns: Sequence[Column], ends: tuple[int, int]) -> bool:
    """Whether each row describes one node, as in the table that Gephi saves beside its edges."""
    titled = names[ends[0]] and _NODE_TITLE.fullmatch(folded(names[ends[0]]))
    return bool(titled) and _all_differ(columns[ends[0]]) and share_no_name(columns, ends)


def share_no_name(columns: Sequence[Column], ends: tuple[int, int]) -> bool:
    """Whether no name is in both ends, over too many rows for that to be chance."""
    first, second = (columns[at] for at in ends)
    return len(first) >= ENOUGH_ROWS and set(first).isdisjoint(second)


def _usual_ends(names: list[str], columns: Sequence[Column]) -> tuple[int, int] | None:
    """A pair such as bus0 and bus1 that shares values, with at most one other column before it."""
    start = next((at for at, name in enumerate(names) if not INDEX.fullmatch(folded(name))), 0)
    for at in range(max(start - 1, 0), min(start + 2, len(names) - 1)):
        if is_usual_pair(names[at : at + 2]) and set(columns[at]) & set(columns[at + 1]) - {""}:
            return at, at + 1
    return None


def _has_link_between(first: Column, second: Column, third: Column) -> bool:
    """Whether the second column only joins the ends, as in '1 -- 2' or 'hub binds leaf'."""
    if is_number(second[0]) or kind(first) != kind(third) or not _is_constant(second):
        return False
    return second[0] in _LINKS or (kind(third) == "text" and _is_constant(first))


def _is_constant(column: Column) -> bool:
    return all(cell == column[0] for cell in column)


def is_index(names: list[str] | None, columns: Sequence[Column], at: int, options: Options) -> bool:
    """Whether a column that stands before the ends only numbers the rows."""
    key, asked = folded(names[at]) if names else "", _asked_for(options)
    if key in asked or str(at + 1) in asked:
        return False
    if INDEX.fullmatch(key) if names else _is_disturbed_counter(columns[at]):
        return True
    return _is_counter(columns[at], 1 if key in ("x", "n", "no", "nr", "row") else 4)


def _asked_for(options: Options) -> set[str]:
    return {folded(name) for name in ("weight", options.weight, options.length) if name}


def _is_counter(column: Column, shortest: int = 4) -> bool:
    start = 1 if column[0] == "1" else 0
    return len(column) >= shortest and all(x == str(at) for at, x in enumerate(column, start))


def _all_differ(column: Column) -> bool:
    sample = column[:1000]  # settles most long columns
    if len(sample) < ENOUGH_ROWS or len(set(sample)) < len(sample):
        return False
    return len(set(column)) == len(column)


def _may_label_rows(column: Column) -> bool:
    return _all_differ(column) and all(x.isdecimal() and len(x) < 10 for x in column)


def may_order_rows(column: Column) -> bool:
    """Whether an untitled column before the ends may hold times, layers or row numbers."""
    sample = [value_of(cell, ".") for cell in column[:1000]]
    rises = sample == sorted(sample) and sample[0] < sample[-1]
    few = set(sample) in ({0, 1}, {1, 2}, {0, 1, 2}, {1, 2, 3})
    return len(sample) >= _FEW_ROWS and (rises or few or _may_label_rows(column))


def _is_disturbed_counter(column: Column) -> bool:
    """An index keeps its numbers when rows are sorted or some are filtered out."""
    return _may_label_rows(column) and max(map(int, column)) < 2 * len(column)


def _may_be_labelled_edges(first: Column, second: Column, third: Column) -> bool:
    """Whether 'row i j' fits as well as a weighted tree's 'child parent weight'."""
    if not _may_label_rows(first) or any(map(str.__eq__, second, third)):
        return False
    sources, targets = set(second), set(third)
    return len(sources) < len(second) and 4 * len(sources & targets) > len(sources | targets)


def holds_numbers(column: Column) -> bool:
    cells = list(islice((cell for cell in column if cell.lower() not in MISSING), 1000))
    return bool(cells) and sum(map(is_number, cells)) >= len(cells) / 2


def kind(column: Column) -> str:
    cells = [cell for cell in column[:1000] if cell]
    if all(cell.lstrip("-").isdecimal() for cell in cells):
        return "whole"
    return "fraction" if all(map(is_number, cells)) else "text"


def _leads_with_index(columns: Sequence[Column], has_header: bool) -> bool:
    """Row numbers look like the sources of a weighted path or tree, but make no sense as such."""
    counter, second, third = columns[:3]
    counts = _is_counter(counter) or (
        not has_header and _is_disturbed_counter(counter) and _may_be_labelled_edges(*columns[:3])
    )
    if not counts or kind(second) != kind(third):
        return False
    if kind(second) == "text" or len(columns) > 3:
        return True
    return _loops(counter, second) > _loops(second, third)


def resembles_matrix(columns: Sequence[Column]) -> bool:
    """Whether a wide table of numbers has entries, not names, in its second column."""
    if len(columns) < 4 or not all(map(holds_numbers, columns[1:50])):
        return False
    return kind(columns[1]) == "fraction" or set(columns[1]) <= {"0", "1"}
