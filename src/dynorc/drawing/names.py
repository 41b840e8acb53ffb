"""The user's own names in a picture."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from functools import cache
from itertools import accumulate
from pathlib import Path
from typing import Any

from matplotlib import font_manager, get_data_path, rcParams
from matplotlib.axes import Axes
from matplotlib.text import Text

from dynorc.errors import warn
from dynorc.graph import Floats

NAMES_UP_TO = 40  # nodes


def write_names(ax: Axes, nodes: Sequence[Hashable], points: Floats) -> None:
    above: dict[str, Any] = {"xytext": (0, 0.7), "textcoords": "offset fontsize", "ha": "center"}
    names = zip(map(shortened, nodes), points, strict=True)
    make_legible([ax.annotate(name, point, fontsize="x-small", **above) for name, point in names])
    ax.margins(0.09)


def make_legible(texts: Sequence[Text]) -> None:
    """Show each text as it stands, or not at all: a name such as $x_ is no formula.

    A file of places may hold both Zürich and 東京. matplotlib falls back only on the families of
    fonts that it is given, and draws a box for any other character, so they are looked up here.
    """
    families = list(rcParams["font.family"])
    missing = set("".join(text.get_text() for text in texts)) - {"\n"}
    missing -= _characters(font_manager.findfont(font_manager.FontProperties()), missing)
    for font in sorted(font_manager.fontManager.ttflist, key=lambda x: x.name) if missing else ():
        # matplotlib's fonts for mathematics, and "last resort" fonts, have other shapes there.
        other = Path(font.fname).is_relative_to(get_data_path()) or "Resort" in font.name
        if not other and (found := _characters(font.fname, missing)):
            families.append(font.name)
            missing -= found
    for text in texts:
        text.set_fontfamily(families)
        text.set_parse_math(False)
        text.set_usetex(False)
    if lost := [text for text in texts if missing.intersection(text.get_text())]:
        warn(
            f"no installed font was found for {len(lost)} name(s) such as {lost[0].get_text()!r}, "
            "so the picture leaves them out: install a font for that script, such as one of "
            "Noto's, and delete matplotlib's font cache"
        )
    for text in lost:
        text.remove()


def shortened(name: Hashable, room: float = 13) -> str:
    """On one line, and at most `room` times as wide as the font's size."""
    text = "".join(x for x in " ".join(str(name)[:1000].split()) if x.isprintable())
    if width(text) <= room:
        return text
    fitting = sum(reach <= room - _advance("…") for reach in accumulate(map(_advance, text)))
    return text[:fitting].rstrip(" ,;…") + "…"


def width(text: str) -> float:
    """In matplotlib's own font, as a multiple of its size."""
    return sum(map(_advance, text))


@cache
def _advance(character: str) -> float:
    font = font_manager.get_font(Path(get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"))
    if not font.get_char_index(ord(character)):
        return 1  # as in the scripts of East Asia
    font.set_size(100, 72)
    return font.load_char(ord(character)).linearHoriAdvance / 2**16 / 100


def _characters(path: str, wanted: set[str]) -> set[str]:
    """Those of the wanted characters that a font can draw."""
    with suppress(OSError, RuntimeError):  # uninstalled since, or of bitmaps alone
        font = font_manager.get_font(path)
        return {character for character in wanted if font.get_char_index(ord(character))}
    return set()
