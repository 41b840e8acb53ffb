"""How each method looks. A method has one colour in every figure, and no other method has it.

Variants of a method share its colour, and differ in their line or marker. A baseline's look stands
in its own file.
"""

from typing import Any

from scripts.common import method_names as names
from scripts.common.methods.catalogue import baselines, titled

UNLISTED = "#B0B0B0"  # for the methods that one chart alone shows, with their names on its axis
SPARE = ("#FF6F00", "#00A5C8", "#C51B8A", "#6B4C00")  # for the curves of methods that state no look

_GEOMETRIC = "Geometric modularity"
_AUTOMATIC = "Automatic scan"

# Colour and marker. Most of the colours are Okabe and Ito's, or Paul Tol's.
METHODS = {
    _GEOMETRIC: ("#C1121F", "o"),
    _AUTOMATIC: ("#332288", "o"),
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
    names.GEOMETRIC: (_GEOMETRIC, {}),
    names.DEFAULT_LENGTHS: (_GEOMETRIC, {"linestyle": ":"}),
    names.LOWEST_VI: (_GEOMETRIC, {}),
    names.LOWEST_NONTRIVIAL: (_GEOMETRIC, {"linestyle": "-.", "marker": "v"}),
    names.BEST_SCALE: (_GEOMETRIC, {"linestyle": "--", **_OPEN}),
    names.LAST_BALANCED: (_GEOMETRIC, {"linestyle": ":", "marker": "s", **_OPEN}),
    names.AUTOMATIC: (_AUTOMATIC, {}),
    names.AUTOMATIC_SKETCH: (_AUTOMATIC, {}),
}


def look(method: str) -> dict[str, Any]:
    """The colour, marker and line of a method, by its name in the tables.

    A name may go on after a comma, as in "Modularity, resolution 0.1".
    """
    plain = {"color": UNLISTED, "marker": "o", "linestyle": "-"}
    if baseline := baselines().get(method) or titled(method):
        own = baseline.variant_looks.get(method.removeprefix(f"{baseline.title}, "), {})
        return plain | baseline.look | own
    variant = next((name for name in _VARIANTS if method.startswith(name)), None)
    family, changes = _VARIANTS[variant] if variant else (method, {})
    colour, marker = METHODS.get(family, (UNLISTED, "o"))
    return plain | {"color": colour, "marker": marker} | changes
