"""What the titles of a table's columns say about the ends of its edges."""

import re
from collections.abc import Sequence
from itertools import combinations

_WORD = re.compile(r"[A-Z]+(?![^\W\d_A-Z])|[A-Z]?[^\W\d_A-Z]+|\d+")
# The word for an arc's start, and that for its end.
_DIRECTED = re.compile(
    r"(source|src|orig|origin|o) (target|tgt|trg|dst|dest|destination|sink|d)|from to|f t|pre post"
    r"|(sender|sending) (receiver|recipient|receiving)|von nach|van naar"
    r"|quelle ziel|origine destination|origen destino"
)
# Here the earlier column is the start.
_ROLES = re.compile(
    r"(start|begin|init|initial) (end|stop|term|terminal|final)|tail head|parent child|ego alter"
    r"|caller callee|citing cited|up down|upstream downstream|left right|first second|bait prey"
    r"|departure arrival|dep arr|pickup dropoff|follower (followee|followed)|exporter importer"
    r"|inlet outlet|home work|payer payee|lender borrower"
)
_NUMBERING = re.compile(r"0 1|1 2|a b|i j|u v|x y")
# Pairs such as start_time and end_time describe an edge.
_MEASURES = re.compile(
    r"(\w*(time|stamp|year|day|hour|itude|coord|score|weight|value|size|degree|rating)"
    r"|date|ts|lat|lon|lng|pos|position|count|age)s?|[xyz]|at"
)
_PEOPLE = re.compile(r"(user|customer|student|author|actor|person|member|reader|voter)s?(id)?")
_THINGS = re.compile(
    r"(item|movie|film|product|book|song|artist|course|paper|event|group|club|business|tag)s?(id)?"
)
_GLUED = re.compile(r"(source|target|from|to|pre|post|start|end|src|dst|f|t)(\w{3,})")


def words(title: str) -> list[str]:
    """The words of a title in lower case, whether spaces, underscores or capitals part them."""
    return [word.lower() for word in _WORD.findall(title)]


def paired_titles(titles: Sequence[str], numbered: bool = False) -> list[tuple[int, int]]:
    """Each two columns, source first, whose titles differ only in words such as from and to.

    With `numbered`, they may also differ as 1 and 2, or a and b.
    """
    found, parts = [], [words(title) for title in titles[:60]]
    for one, other in combinations(range(len(parts)), 2):
        first, second = _difference(parts[one], parts[other])
        ways = f"{first} {second}", f"{second} {first}"
        patterns = [_DIRECTED, _ROLES, *[_NUMBERING] * numbered]
        if _DIRECTED.fullmatch(ways[1]):
            found.append((other, one))
        elif first and any(pattern.fullmatch(way) for pattern in patterns for way in ways):
            found.append((one, other))
    return found


def similar_titles(titles: Sequence[str]) -> list[tuple[int, int]]:
    """Each two columns whose titles differ in one of several words, as Buyer ID and Seller ID."""
    parts = {at: x for at, title in enumerate(titles[:60]) if len(x := words(title)) > 1}
    return [
        (a, b) for a, b in combinations(parts, 2) if _difference(parts[a], parts[b])[0].isalpha()
    ]


def name_two_modes(titles: Sequence[str]) -> bool:
    """Whether one end is a person and the other a thing, as with userId and movieId."""
    kinds = [
        tuple(any(map(kind.fullmatch, words(title))) for kind in (_PEOPLE, _THINGS))
        for title in titles
    ]
    return sorted(kinds) == [(False, True), (True, False)]


def _difference(first: list[str], second: list[str]) -> tuple[str, str]:
    """The one word in which two titles differ, unless the others name a measure."""
    if len(first) != len(second):
        return "", ""
    if len(differing := [x for x in zip(first, second, strict=True) if x[0] != x[1]]) != 1:
        return "", ""
    (one, other), stem = differing[0], [x for x in first if x in second]
    glued, also_glued = _GLUED.fullmatch(one), _GLUED.fullmatch(other)
    if glued and also_glued and glued[2] == also_glued[2]:  # as in FROMNODE, or fbus and tbus
        one, other, stem = glued[1], also_glued[1], [*stem, glued[2]]
    return ("", "") if any(map(_MEASURES.fullmatch, stem)) else (one, other)
