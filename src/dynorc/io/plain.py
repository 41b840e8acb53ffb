"""Split a long table quickly, where all but its top is plain: full rows and nothing else.

The cells are those that `split_table` would give, but go straight into columns.
"""

import re

from dynorc.io.cells import SAMPLE_ROWS, SPACES

_CHUNK = 1 << 20  # characters
_WIDEST = 100  # a wider table may be a matrix


def top_lines(text: str) -> tuple[list[str], int] | None:
    """The lines that are always split one by one, and where the rest begins, if there is more."""
    top = re.match(rf"(?:.*\n){{{2 * SAMPLE_ROWS}}}", text)
    return (top[0].split("\n")[:-1], top.end()) if top else None


def plain_columns(text: str, top: list[str], start: int, separator: str) -> list[list[str]] | None:
    """The columns of the text from `start`, or None unless it is like the lower half of `top`."""
    width = len(top[-1].split(None if separator == SPACES else separator))
    if not 2 <= width <= _WIDEST:
        return None
    plain = _plain_lines(separator, width)
    if not plain.fullmatch("\n".join(top[SAMPLE_ROWS:]) + "\n"):
        return None
    columns: list[list[str]] = [[] for _ in range(width)]
    while start < len(text):
        stop = text.find("\n", start + _CHUNK) + 1 or len(text)
        chunk, start = text[start:stop], stop
        if stop == len(text) and (chunk := chunk.rstrip("\n")):
            chunk += "\n"
        if "---" in chunk or "```" in chunk or not plain.fullmatch(chunk):
            return None
        chunk = chunk.replace('"', "")
        if separator == SPACES:
            cells = chunk.split()
        else:
            cells = list(map(str.strip, chunk.replace("\n", separator).split(separator)[:-1]))
        for at, column in enumerate(columns):
            column += cells[at::width]
    return columns


def _plain_lines(separator: str, width: int) -> re.Pattern[str]:
    """Lines of full cells that hold no comment, and no quotation mark but a pair around them."""
    if separator == SPACES:
        word, margin, gap = r'[^\s"#%][^\s"#]*+', r"[ \t]*+", r"[ \t]++"
    else:
        gap = re.escape(separator)
        word, margin = rf' *+[^\s"#%{gap}][^\n"#{gap}]*+', ""
    cell = rf'(?:{word}|"{word}")'
    return re.compile(rf"(?:(?![ \t]*//){margin}{cell}{(gap + cell) * (width - 1)}{margin}\n)*+")
