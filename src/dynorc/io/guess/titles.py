"""What the title of a column says about it."""

import re
from collections.abc import Sequence

from dynorc.errors import DynorcError
from dynorc.graph.table import folded
from dynorc.graph.titles import paired_titles
from dynorc.messages import listed, option, shown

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
    r"(\w{2,})[1a] \1[2b]|(\w+)1 \2[2]|u v|i j|row col(umn)?|index variable"
    r"|(?P<stem>\w{2,})0 (?P=stem)1"
)
INDEX = re.compile(r"|unnamed\d+|index|level0|rownames?|rowid")
AMOUNT = re.compile(
    r"\w*(weight|value|count|score|strength|freq|frequency|similarity|distance)s?|[wn0]|column\d+"
)


def named_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns whose names say that they are the ends. The shortest name wins."""
    keys = sorted(enumerate(map(folded, names[:200])), key=lambda item: len(item[1]))
    for patterns in _ENDS:
        sources, targets = ([at for at, key in keys if x.fullmatch(key)] for x in patterns)
        if sources and targets:
            return sources[0], targets[0]
    return None


def is_usual_pair(names: Sequence[str]) -> bool:
    paired = len(names) == 2 and paired_titles(names)
    return bool(paired or _USUAL_PAIRS.fullmatch(" ".join(map(folded, names))))


def find_column(name: str, argument: str, titles: list[str], by_number: bool = False) -> int:
    """The column that the user means: by its number from 1, or by its title in any letter case."""
    if by_number and name in map(str, range(1, len(titles) + 1)):
        return int(name) - 1
    matches = [at for at, title in enumerate(titles) if folded(title) == folded(name)]
    if len(matches) != 1 and name not in titles:
        raise DynorcError(
            f"{'several columns match' if matches else 'there is no column'} {shown(name)} for "
            f"{option(argument)}; the choices are {listed(titles, 100)}"
        )
    return titles.index(name) if name in titles else matches[0]
