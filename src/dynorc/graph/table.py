"""The table of edges that every reader and every adapter fills."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Context, Decimal
from itertools import chain, count
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from dynorc.errors import DynorcError
from dynorc.graph.network import Indices
from dynorc.messages import listed, option

Column = Sequence[Any] | NDArray[Any]

_WHOLE_FLOAT = re.compile(r"-?\d+(\.0+|(\.\d+)?[eE]\+\d\d)")
_SPELLED_NUMBER = re.compile(
    r"\0(?!\d++\0)(?=[-+.]*\d)([-+]?(\d{1,3}([, '_]\d{3})+|\d*)(\.\d*|,0+)?(e[-+]?\d\d?)?)(?=\0)",
    re.ASCII,
)
_EVERY_DIGIT = Context(prec=1000)


@dataclass
class EdgeTable:
    """Edges as an input lists them: loops, repeats and directions included."""

    nodes: tuple[Hashable, ...]
    pairs: Indices  # for each row, two positions in `nodes`
    columns: dict[str, Any]  # a `Column` for each attribute; None or "" is a missing value
    lines: Any = None  # a `Column` of where each row stands in its file
    notes: list[str] = field(default_factory=list)  # what was skipped, changed or guessed
    # For all rows or for each: True for an arc, False for an edge, None if the input does not say.
    directed: Any = None
    is_matrix: bool = False
    stored_zeros: Column = ()  # the pairs for which a sparse matrix stores a 0
    weight_title: str = ""  # what the input calls the column "weight"
    distance_sign: str = ""  # why the weights seemed to be distances before they were thinned
    # What a file's layout says about its columns.
    column_numbers: dict[str, str] = field(default_factory=dict)  # "3" -> the third column's name
    usual_weight: str = "weight"
    weight_origin: str = ""  # of a column that is called weight only for want of a name
    row_labels: list[str] = field(default_factory=list)  # may only label or time the rows
    groups: Sequence[str] = ()  # each row's graph, in a table of several
    separator: str = ""
    advice: str = ""  # added to a refusal that wrongly guessed ends would explain
    settings: dict[str, str] = field(default_factory=dict)  # in a file that dynorc wrote

    def edge(self, row: int | np.intp) -> str:
        """A row's two ends, for a message."""
        return "edge " + "-".join(str(self.nodes[end])[:40] for end in self.pairs[row])

    def line(self, row: int | np.intp, wording: str = "line {}: ") -> str:
        """A row's place for a message, if it comes from a file."""
        return "" if self.lines is None else wording.format(self.lines[int(row)])


def number_nodes(
    sources: Iterable[Hashable], targets: Iterable[Hashable], declared: Iterable[Hashable] = ()
) -> tuple[tuple[Hashable, ...], Indices]:
    """The nodes in the order of their first mention, and the ends of each edge as positions."""
    numbers = count()
    position = defaultdict(numbers.__next__, zip(declared, numbers, strict=False))
    ends = chain.from_iterable(zip(sources, targets, strict=True))
    pairs = np.fromiter(map(position.__getitem__, ends), np.int32).reshape(-1, 2)
    return tuple(position), pairs


def from_matrix(matrix: Any) -> EdgeTable:
    """The entries of a dense or sparse adjacency matrix, row by row; half of them if symmetric."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise DynorcError(
            f"an adjacency matrix must be square, not of shape {matrix.shape}; "
            "if it lists edges, give a list with one edge in each row, transposed if need be"
        )
    nodes = tuple(range(matrix.shape[0]))
    if not sparse.issparse(matrix):
        dense = np.asarray(np.ma.filled(matrix, 0))
        if dense.dtype.kind not in "biufcO":
            raise DynorcError(f"an adjacency matrix must hold numbers, not {dense.dtype}")
        halved = dense.dtype.kind != "O" and np.array_equal(dense, dense.T)
        kept = np.triu(dense != 0) if halved else dense != 0
        table = EdgeTable(nodes, np.argwhere(kept).astype(np.int32), {"weight": dense[kept]})
    else:
        # The sums of duplicates would wrap around in a small type.
        entries = matrix if matrix.format == "csr" else sparse.coo_array(matrix, copy=False)
        if entries.dtype.kind in "iu":
            entries = entries.copy()
            entries.data = entries.data.astype(np.float64)
        entries = sparse.csr_array(entries)
        if not entries.has_canonical_format:
            entries = entries.copy()
            entries.sum_duplicates()
        halved, stored = _is_symmetric(entries), entries.data != 0
        tails = np.repeat(np.arange(len(nodes), dtype=np.int32), np.diff(entries.indptr))
        ends = tails, entries.indices.astype(np.int32, copy=False)
        kept = stored & (tails <= ends[1]) if halved else stored
        pairs, zeros = (
            np.column_stack([end[rows] for end in ends])
            for rows in (kept, ~stored & (tails != ends[1]))
        )
        table = EdgeTable(nodes, pairs, {"weight": entries.data[kept]}, stored_zeros=zeros)
    return replace(table, is_matrix=True, directed=False if halved else None)


def _is_symmetric(matrix: sparse.csr_array) -> bool:
    other, parts = matrix.tocsc(), ("indptr", "indices", "data")
    return all(np.array_equal(getattr(matrix, part), getattr(other, part)) for part in parts)


def lookalikes(nodes: Iterable[Hashable], what: str = "nodes") -> list[str]:
    """A note if two names, which stay apart, are likely one node written in two ways."""
    nodes = list(nodes)
    texts = nodes if {*map(type, nodes)} == {str} else [*map(str, nodes)]
    typed = "\0" + "\0".join(cast(Any, texts)) + "\0"
    plain = _plain_spellings(typed)
    if plain == typed and texts is nodes:
        return []
    keys, seen = plain[1:-1].split("\0"), dict[str, int]()
    if len(set(keys)) < len(keys) == len(nodes):
        for at, key in enumerate(keys):
            is_letter = len(key) == 1 and key.isalpha()  # a and A are often meant
            if (first := seen.setdefault(key, at)) != at and not is_letter:
                return [f"{nodes[first]!r:.42} and {nodes[at]!r:.42} look alike but are two {what}"]
    return []


def _plain_spellings(names: str) -> str:
    """Names between NUL marks, all at once: in one case, with each number in one spelling."""
    names = unicodedata.normalize("NFKC", names).casefold()
    names = names.replace("\u2019", "'").replace("\u2212", "-")
    if any(blank in names for blank in " \t\n"):
        names = " ".join(names.split()).replace(" \0", "\0").replace("\0 ", "\0")
    if not names.replace("\0", "").isdecimal():
        names = _SPELLED_NUMBER.sub(_plain_number, names).replace(".\0", "\0")
    return re.sub("\x000+(?=[^\0])", "\0", names)


def _plain_number(found: re.Match[str]) -> str:
    digits = re.sub(r",(?=\d{3}(\D|$))|[ '_]", "", found[1]).replace(",", ".")
    return f"\0{Decimal(digits).normalize(_EVERY_DIGIT):f}"


def plain_name(name: str) -> str:
    """One spelling for all Unicode forms and spacings, and for 100000, 100000.0 and 1e+05."""
    if name.isascii() and name.isalnum():
        return name
    name = " ".join(unicodedata.normalize("NFKC", name).replace("\u2019", "'").split())
    return f"{float(name):.15g}" if _WHOLE_FLOAT.fullmatch(name) else name


def folded(name: str) -> str:
    """A column's name without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", name.casefold())


def called_weight(names: Iterable[Any], word: str = "weight") -> str | None:
    """The column with this name, in any letter case, or else with its plural."""
    for title in (word, f"{word}s"):
        matches = [name for name in names if isinstance(name, str) and folded(name) == title]
        if len(matches) > 1:
            raise DynorcError(
                f"the columns {listed(matches)} look alike: give one to {option('weight')}"
            )
        if matches:
            return matches[0]
    return None
