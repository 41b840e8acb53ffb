"""The apostrophe that keeps a spreadsheet from running a name as a formula."""

import re
from collections.abc import Sequence

_FORMULA = re.compile(r"\s*(?![-+]\d*\.?\d+([eE][-+]?\d+)?\Z)[-+=@].|[\t\r]", re.DOTALL)


def guarded_text(text: str) -> str:
    """A name as dynorc's CSV files hold it."""
    # A name that has the apostrophe already gains one too, so that no two names meet.
    return "'" + text if _FORMULA.match(text.lstrip("'")) else text


def unguarded_texts(texts: Sequence[str]) -> Sequence[str]:
    """Undo `guarded_text`. One bare formula shows that the apostrophes belong to the names."""
    if "\0'" not in "\0" + "\0".join(texts) or any(map(_FORMULA.match, texts)):
        return texts
    return [text[1:] if _FORMULA.match(text.lstrip("'")) else text for text in texts]
