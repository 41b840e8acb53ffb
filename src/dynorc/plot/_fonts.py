"""Installed fonts for names in scripts that matplotlib's own font lacks."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from matplotlib import font_manager, get_data_path, rcParams
from matplotlib.font_manager import FontEntry, FontProperties

from dynorc.errors import warn


def fonts_for(texts: Sequence[str]) -> list[list[str] | None]:
    """For each text, the font families to draw it with; None, with a warning, if there are none."""
    families = list(rcParams["font.family"])
    missing = set("".join(texts))
    for family in families:
        missing -= _characters(font_manager.findfont(FontProperties(family=[family])), missing)
    for font in _installed_fonts() if missing else ():
        if found := _characters(font.fname, missing):
            families.append(font.name)
            if not (missing := missing - found):
                break
    if lost := [text for text in texts if missing.intersection(text)]:
        warn(
            f"no installed font was found for {len(lost)} name(s) such as {lost[0]!r}, so the "
            "picture leaves them out: install a font for that script, such as one of Noto's"
        )
    return [None if missing.intersection(text) else families for text in texts]


def _characters(path: str, wanted: set[str]) -> set[str]:
    """Those of the wanted characters that a font can draw."""
    try:
        font = font_manager.get_font(path)
    except (OSError, RuntimeError, ValueError):  # absent, damaged, or of bitmaps alone
        return set()
    return {character for character in wanted if font.get_char_index(ord(character))}


def _installed_fonts() -> list[FontEntry]:
    """The plainest face of each family, those without serifs first."""
    manager = font_manager.fontManager
    # matplotlib lists the fonts once, and misses any that were installed afterwards.
    for path in sorted(set(font_manager.findSystemFonts()) - {x.fname for x in manager.ttflist}):
        with suppress(OSError, RuntimeError, ValueError):
            manager.addfont(path)
    # Its own fonts for mathematics, and the "last resort" fonts, put other shapes at these codes.
    fonts = [
        font
        for font in manager.ttflist
        if (font.name == "DejaVu Sans" or not Path(font.fname).is_relative_to(get_data_path()))
        and "lastresort" not in font.name.lower().replace(" ", "")
    ]
    fonts.sort(key=lambda font: (font.style == "normal", font.weight in (400, "normal")))
    plainest = {font.name: font for font in fonts}.values()
    return sorted(plainest, key=lambda font: ("sans" not in font.name.lower(), font.name))
