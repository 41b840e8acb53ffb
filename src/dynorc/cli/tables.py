"""The cells of CSV tables, in which a node's name stays text, even in a spreadsheet."""

import re
from collections.abc import Iterable

from dynorc.cli.console import notice
from dynorc.cli.lines import Texts
from dynorc.curvature.result import Curvature
from dynorc.io.formulas import guarded_text
from dynorc.messages import counted, shown

# Some spreadsheets split at semicolons, and some readers take # for a comment.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^[#%]')


class Names:
    """Users' texts as CSV cells. Unless they are wanted `raw`, none can run as a formula."""

    def __init__(self, raw: bool = False) -> None:
        self._raw, self._guarded = raw, dict[str, None]()

    def cells(self, texts: Iterable[str]) -> Texts:
        return Texts(text if text.isalnum() else self._cell(text) for text in texts)

    def report(self) -> None:
        """Say once, however many tables were written, that names were changed."""
        if self._guarded:
            notice(
                f"in CSV, an apostrophe keeps {counted(len(self._guarded), 'name')} such as "
                f"{shown(next(iter(self._guarded)))} from running as a formula; "
                "to join the results to your own table, give --raw-names"
            )

    def _cell(self, text: str) -> str:
        if not self._raw and (guarded := guarded_text(text)) != text:
            self._guarded[text], text = None, guarded
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def kappa_format(curvature: Curvature) -> str:
    """Every digit, unless the values are estimates, of which there may be a hundred million."""
    return "%.9f" if curvature.method == "sketch" else "%r"
