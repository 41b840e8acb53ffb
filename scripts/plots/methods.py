"""How each method looks. A method has one colour in every figure, and no other method has it.

Variants of a method share its colour, and differ in their line or marker.
"""

from typing import Any

from scripts import method_names as names

UNLISTED = "#B0B0B0"  # for the methods that one chart alone shows, with their names on its axis

_GEOMETRIC = "Geometric modularity"
_AUTOMATIC = "Automatic scan"

# Colour and marker. Most of the colours are Okabe and Ito's, or Paul Tol's.
METHODS = {
    _GEOMETRIC: ("#C1121F", "o"),
    _AUTOMATIC: ("#332288", "o"),
    "Modularity": ("#117733", "s"),
    "Belief propagation": ("#0072B2", "^"),
    "Spectral": ("#E69F00", "D"),
    "Girvan–Newman": ("#8C564B", "v"),
    "Ricci flow": ("#CC79A7", "P"),
    "Bethe Hessian": ("#44AA99", "X"),
    "Infomap": ("#999933", "<"),
    "Spinglass": ("#56B4E9", "*"),
    names.MARKOV: ("#4477AA", "s"),
    names.WAVELETS: ("#882255", "^"),
    # The rules that pick a mode in Figure 3, under the names that its tables give them.
    "best": ("#1A1A1A", ""),
    "planted_edges": ("#004488", "o"),
    "sorted_nodes": ("#88CCEE", "x"),
    "shuffled_nodes": ("#EE3377", "s"),
    "absolute_differences": ("#D55E00", "^"),
    "second": ("#7F7F7F", "v"),
    "spread": ("#9467BD", "D"),
    "sign_modularity": ("#DDAA33", "P"),
}

_OPEN = {"markerfacecolor": "white"}
_VARIANTS: dict[str, tuple[str, dict[str, Any]]] = {
    "best": ("best", {"linestyle": "--"}),
    "bethe_hessian": ("Bethe Hessian", {}),
    names.GEOMETRIC: (_GEOMETRIC, {}),
    names.DEFAULT_LENGTHS: (_GEOMETRIC, {"linestyle": ":"}),
    names.LOWEST_VI: (_GEOMETRIC, {}),
    names.LOWEST_NONTRIVIAL: (_GEOMETRIC, {"linestyle": "-.", "marker": "v"}),
    names.BEST_SCALE: (_GEOMETRIC, {"linestyle": "--", **_OPEN}),
    names.LAST_BALANCED: (_GEOMETRIC, {"linestyle": ":", "marker": "s", **_OPEN}),
    names.AUTOMATIC: (_AUTOMATIC, {}),
    names.AUTOMATIC_RULE: (_AUTOMATIC, {}),
    names.AUTOMATIC_SKETCH: (_AUTOMATIC, {"linestyle": ":", "marker": "s", **_OPEN}),
    "Belief propagation, as in cdlib": ("Belief propagation", {}),
    "Belief propagation": ("Belief propagation", {"linestyle": "--", **_OPEN}),
    "Ricci flow, cut by modularity": ("Ricci flow", {"linestyle": "--", **_OPEN}),
    names.WAVELET_PEAKS: (names.WAVELETS, {}),
}


def look(method: str) -> dict[str, Any]:
    """The colour, marker and line of a method, by its name in the tables.

    A name may go on after a comma, as in "Modularity, resolution 0.1".
    """
    variant = next((name for name in _VARIANTS if method.startswith(name)), None)
    family, changes = _VARIANTS[variant] if variant else (method.partition(",")[0], {})
    colour, marker = METHODS.get(family, (UNLISTED, "o"))
    return {"color": colour, "marker": marker, "linestyle": "-", **changes}
