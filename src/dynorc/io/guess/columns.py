"""Guess which columns hold the two ends of an edge, and which its weight."""

import re
from collections.abc import Sequence
from itertools import combinations

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable
from dynorc.io.numbers import MISSING, is_number
from dynorc.io.options import AUTO, Options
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
_INDEX = re.compile(r"|unnamed\d+|index|level0|rownames?|rowid")
_NO_WEIGHT = re.compile(rf"{_INDEX.pattern}|(edge|link|networkx)?(id|key)|suid|label|name|type")
_DATE = re.compile(r"year|month|day|date|datetime|time|timestamp|ts?|start|end")
_NODE_TITLE = re.compile(r"(node|vertex)?(id|name|label)?")
_ENOUGH_ROWS = 10  # with fewer, a column's values are often all different by chance
_LINKS = ("-", "--", "->", "-->", "<->", "=>")


def folded(name: str) -> str:
    """A column's name without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", name.casefold())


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
    """The named ends, or else the first two columns, unless two others plainly fit better."""
    if names and (named := named_ends(names)):
        return named
    free = list(range(len(columns)))
    if names:
        if usual := _usual_ends(names, columns):
            return usual
        taken = _asked_for(options)
        keys = [folded(name) for name in names]
        others = [at for at, key in enumerate(keys) if not (key in taken or _INDEX.fullmatch(key))]
        if len(others) < 2:
            raise DynorcError(
                f"the header ({listed(names)}) lacks a column for each end of an edge"
            )
        free = others
    if len(free) > 2 and _has_link_between([columns[at] for at in free]):
        del free[1]
    if len(free) > 2 and _leads_with_index([columns[at] for at in free], bool(names)):
        del free[0]
    first, second = free[:2]
    kinds = {at: _kind(columns[at]) for at in free[:8]}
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


def rival_end(
    names: list[str] | None, columns: Sequence[Column], ends: tuple[int, int], options: Options
) -> int | None:
    """A later column that may be an end in place of the first, as in 'time i j' or 'row i j'."""
    asked = _asked_for(options)
    free = [at for at in range(min(len(columns), 8)) if at not in ends and str(at + 1) not in asked]
    if not free:
        return None
    if not names and ends == (0, 1) and 2 in free and _may_be_labelled_edges(*columns[:3]):
        return 2
    first, second = (set(columns[at]) for at in ends)
    if min(len(first), len(second)) < 6 or not first.isdisjoint(second):
        return None
    others = {at: set(columns[at]) for at in free}
    return next((at for at, x in others.items() if 2 * len(x & second) > len(x | second)), None)


def lists_nodes(names: list[str], columns: Sequence[Column], ends: tuple[int, int]) -> bool:
    """Whether each row describes one node, as in the table that Gephi saves beside its edges."""
    titled = names[ends[0]] and _NODE_TITLE.fullmatch(folded(names[ends[0]]))
    return bool(titled) and _all_differ(columns[ends[0]]) and share_no_name(columns, ends)


def share_no_name(columns: Sequence[Column], ends: tuple[int, int]) -> bool:
    """Whether no name is in both ends, over too many rows for that to be chance."""
    first, second = (columns[at] for at in ends)
    return len(first) >= _ENOUGH_ROWS and set(first).isdisjoint(second)


def _usual_ends(names: list[str], columns: Sequence[Column]) -> tuple[int, int] | None:
    """A pair such as bus0 and bus1 that shares values, with at most one other column before it."""
    start = next((at for at, name in enumerate(names) if not _INDEX.fullmatch(folded(name))), 0)
    for at in range(max(start - 1, 0), min(start + 2, len(names) - 1)):
        if is_usual_pair(names[at : at + 2]) and set(columns[at]) & set(columns[at + 1]) - {""}:
            return at, at + 1
    return None


def _has_link_between(columns: Sequence[Column]) -> bool:
    """Whether the second column only joins the ends, as in '1 -- 2' or 'hub pp leaf'."""
    first, second, third = columns[:3]
    if len(set(second)) > 1 or is_number(second[0]) or _kind(first) != _kind(third):
        return False
    return second[0] in _LINKS or (
        _kind(third) == "text" and len(set(first)) == 1 < len(set(third))
    )


def is_index(names: list[str] | None, columns: Sequence[Column], at: int, options: Options) -> bool:
    """Whether a column that stands before the ends only numbers the rows."""
    key, asked = folded(names[at]) if names else "", _asked_for(options)
    if key in asked or str(at + 1) in asked:
        return False
    if _INDEX.fullmatch(key) if names else _is_disturbed_counter(columns[at]):
        return True
    return _is_counter(columns[at], 1 if key in ("x", "n", "no", "nr", "row") else 4)


def _asked_for(options: Options) -> set[str]:
    return {folded(name) for name in ("weight", options.weight, options.length) if name}


def _is_counter(column: Column, shortest: int = 4) -> bool:
    start = 1 if column[0] == "1" else 0
    return len(column) >= shortest and all(x == str(at) for at, x in enumerate(column, start))


def _all_differ(column: Column) -> bool:
    sample = column[:1000]  # settles most long columns
    if len(sample) < _ENOUGH_ROWS or len(set(sample)) < len(sample):
        return False
    return len(set(column)) == len(column)


def may_label_rows(column: Column) -> bool:
    return _all_differ(column) and all(x.isdecimal() and len(x) < 10 for x in column)


def _is_disturbed_counter(column: Column) -> bool:
    """An index keeps its numbers when rows are sorted or some are filtered out."""
    return may_label_rows(column) and max(map(int, column)) < 2 * len(column)


def _may_be_labelled_edges(first: Column, second: Column, third: Column) -> bool:
    """Whether 'row i j' fits as well as a weighted tree's 'child parent weight'."""
    if not may_label_rows(first) or any(map(str.__eq__, second, third)):
        return False
    sources, targets = set(second), set(third)
    return len(sources) < len(second) and 4 * len(sources & targets) > len(sources | targets)


def weight(edges: EdgeTable, options: Options) -> str | None:
    """The column called weight, or else the only column of numbers."""
    if options.weight != AUTO:
        return None if options.weight is None else find(edges, options.weight, "weight")
    for usual in ("weight", "weights", edges.usual_weight):
        if matches := [name for name in edges.columns if folded(name) == usual]:
            if len(matches) > 1:
                raise DynorcError(
                    f"the columns {listed(matches)} look alike: give one to {option('weight')}"
                )
            return matches[0]
    length = None
    if options.length not in (None, "weight"):
        length = find(edges, str(options.length), "length")
    numeric = [
        name
        for name, column in edges.columns.items()
        if name != length and not _NO_WEIGHT.fullmatch(folded(name)) and holds_numbers(column)
    ]
    if len(numeric) > 1 or any(
        x == edges.row_labels or _DATE.fullmatch(folded(x)) for x in numeric
    ):
        raise DynorcError(
            f"no column is called weight, and {edges.line(0, 'line {}')} onwards has numbers in "
            f"{listed(numeric)}: choose with {option('weight')}, or give {option('weight', None)}"
        )
    return numeric[0] if numeric else None


def find(edges: EdgeTable, name: str, argument: str) -> str:
    """The column that the user means: by name, in any letter case, or by number."""
    if name in edges.columns:
        return name
    matches = [other for other in edges.columns if folded(other) == folded(name)]
    if len(matches) == 1:
        return matches[0]
    if not matches and name in edges.column_numbers:
        return edges.column_numbers[name]
    raise DynorcError(
        f"{'several columns match' if matches else 'there is no column'} {shown(name)} for "
        f"{option(argument)}; besides the two ends, the edges have: {listed(edges.columns)}"
    )


def holds_numbers(column: Column) -> bool:
    cells = [cell for cell in column if cell.lower() not in MISSING][:1000]
    return bool(cells) and sum(map(is_number, cells)) >= len(cells) / 2


def _kind(column: Column) -> str:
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
    if not counts or _kind(second) != _kind(third):
        return False
    if _kind(second) == "text" or len(columns) > 3:
        return True
    loops = [sum(map(str.__eq__, *pair)) for pair in ((counter, second), (second, third))]
    return loops[0] > loops[1]


def resembles_matrix(columns: Sequence[Column]) -> bool:
    """Whether a wide table of numbers has entries, not names, in its second column."""
    if len(columns) < 4 or not all(map(holds_numbers, columns[1:50])):
        return False
    return _kind(columns[1]) == "fraction" or set(columns[1]) <= {"0", "1"}
