"""The user's own names in a picture."""

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from matplotlib import font_manager, get_data_path, rcParams
from matplotlib.axes import Axes

from dynorc.errors import warn
from dynorc.graph import Floats

NAMES_UP_TO = 40  # nodes


def write_texts(ax: Axes, texts: Sequence[str], points: Iterable[Any], **look: Any) -> None:
    """Write each text at its point, as it stands: a name such as $x_ is no formula.

    A file of places may hold both Zürich and 東京. matplotlib falls back only on the families of
    fonts that it is given, and draws a box for any other character, so they are looked up here.
    """
    families, missing = list(rcParams["font.family"]), set("".join(texts))
    missing -= _characters(font_manager.findfont(font_manager.FontProperties()), missing)
    for font in sorted(font_manager.fontManager.ttflist, key=lambda x: x.name) if missing else ():
        # matplotlib's fonts for mathematics, and "last resort" fonts, have other shapes there.
        other = Path(font.fname).is_relative_to(get_data_path()) or "Resort" in font.name
        if not other and (found := _characters(font.fname, missing)):
            families.append(font.name)
            missing -= found
    if lost := [text for text in texts if missing.intersection(text)]:
        warn(
            f"no installed font was found for {len(lost)} name(s) such as {lost[0]!r}, so the "
            "picture leaves them out: install a font for that script, such as one of Noto's, "
            "and delete matplotlib's font cache"
        )
    for text, point in zip(texts, points, strict=True):
        if missing.isdisjoint(text):
            ax.annotate(text, point, fontfamily=families, parse_math=False, usetex=False, **look)


def write_names(ax: Axes, nodes: Sequence[Hashable], points: Floats) -> None:
    above: dict[str, Any] = {"xytext": (0, 0.7), "textcoords": "offset fontsize", "ha": "center"}
    write_texts(ax, list(map(shortened, nodes)), points, fontsize="x-small", **above)
    ax.margins(0.09)


def shortened(name: Hashable, most: int = 24) -> str:
    text = "".join(x for x in " ".join(str(name).split()) if x.isprintable())
    return text if len(text) <= most else text[: most - 1] + "…"


def _characters(path: str, wanted: set[str]) -> set[str]:
    """Those of the wanted characters that a font can draw."""
    with suppress(OSError, RuntimeError):  # uninstalled since, or of bitmaps alone
        font = font_manager.get_font(path)
        return {character for character in wanted if font.get_char_index(ord(character))}
    return set()
