"""Signs that weights are distances, which read as similarities would turn a network inside out."""

import re

import numpy as np

from dynorc.errors import DynorcError
from dynorc.graph.network import Floats
from dynorc.graph.table import EdgeTable
from dynorc.graph.titles import words
from dynorc.messages import option, shown

_FAR = re.compile(
    r"\b(\w*(dist|distan\w+|leng|length\w*)(km|m|ft|mi)?|(edge|link|road|path|arc|seg)?len"
    r"|(edge|link|road|path|geo)?costs?(km|m|ft|mi)?|entfernung|l(ä|ae)nge|longueur|afstand"
    r"|dissimilarit\w+|divergence|euclidean|geodesic|haversine|hamming|bray ?curtis|unifrac"
    r"|latency|rtt|impedance|resistance"
    r"|kms?|(kilo)?(meter|metre)s?|miles?|mileage|feet|ft|(travel|drive|free ?flow) ?times?)\b"
)
# With these, more means closer after all: inverse_distance, call_length, passenger_km.
_CLOSE = re.compile(
    r"\b(inv(erse|erted)?(dist\w*|len\w*)?|reciprocal|similarity|proximity|decay"
    r"|call|contact|stay|overlap|shared|passenger)\b"
)
_FULL = 0.8  # of all pairs; identical points have the distance 0, and so no edge
_SAMPLE = 60  # nodes


def sign_of_distances(table: EdgeTable) -> str:
    """Why the weights of a simplified table seem to be distances, or "" if they do not."""
    if "weight" not in table.columns:
        return ""
    if table.distance_sign:
        return table.distance_sign
    if names_distances(table.weight_title) and np.ptp(table.columns["weight"]):  # or it is moot
        return f"the weights are called {shown(table.weight_title)}"
    size = len(table.nodes)
    if len(table.pairs) < _FULL * size * (size - 1) / 2:
        return ""
    place = np.full(size, -1)
    place[_spread(size)] = np.arange(count := min(size, _SAMPLE))
    rows = np.flatnonzero((place >= 0)[table.pairs[:, 0]] & (place >= 0)[table.pairs[:, 1]])
    square = np.zeros((count, count))
    square[tuple(place[table.pairs[rows]].T)] = table.columns["weight"][rows]
    far = looks_like_distances(np.maximum(square, square.T))
    return "the weights join all pairs, and behave as distances do" * far


def names_distances(title: str) -> bool:
    """Whether a title speaks of distances, as length_m does, but not inverse_distance or 1/km."""
    numerator = " ".join(words(title.partition("/")[0])).partition(" per ")[0]
    return bool(_FAR.search(numerator)) and not _CLOSE.search(numerator)


def looks_like_distances(square: Floats) -> bool:
    """Whether a symmetric matrix forms triangles, and has the spectrum of distances.

    Roots are taken, because squared distances and 1 - correlation form triangles only then.
    Similarities in a narrow range form triangles too. But once rows and columns are centred, the
    large eigenvalues of distances are negative, as in classical scaling, and theirs are positive.
    """
    part = square[np.ix_(*[_spread(len(square))] * 2)].astype(np.float64)
    size, known = len(part), (part > 0) & ~np.eye(len(part), dtype=bool)
    if size < 5 or part.min() < 0 or part.diagonal().max() >= 1e-6 * part.max():
        return False
    root = np.sqrt(part / part.max())
    if known.sum() < _FULL * size * (size - 1) or not _forms_triangles(root, known):
        return False
    share = root.sum(axis=1) / (size - 2)
    centred = root - share - share[:, None] + share.sum() / (size - 1)
    np.fill_diagonal(centred, 0)
    spectrum = np.linalg.eigvalsh(centred)
    chance = (6 / size**3) ** 0.5  # the standard error of this skew, for unrelated weights
    if root[known].min() < 0.5 and _forms_triangles(root**2, known):
        chance = 0  # weights that differ so widely hardly form triangles by chance
    return bool(-np.sum(spectrum**3) > max(2.5 * chance, 0.05) * np.sum(spectrum**2) ** 1.5 + 1e-12)


def _forms_triangles(sides: Floats, known: np.ndarray) -> bool:
    broken = sides[:, :, None] > sides[:, None, :] + sides + 1e-3
    return broken[known[:, :, None] & known[:, None, :] & known].mean() <= 0.002


def undecided(sign: str) -> DynorcError:
    return DynorcError(
        f"{sign}. If more means farther, give {option('weight_as', 'length')}, which suits any "
        f"unit; if more means closer, give {option('weight_as', 'similarity')}"
    )


def _spread(size: int) -> np.ndarray:
    return np.linspace(0, size - 1, min(size, _SAMPLE)).round().astype(int)
