"""The pieces that notices and refusals are made of."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from dynorc.errors import DynorcError, warn

AS_FLAGS = ContextVar("as_flags", default=False)  # whether messages name the command's flags


def option(name: str, value: object = ...) -> str:
    """An option as the user would type it: `weight=None` in Python, `--weight none` in a shell."""
    if not AS_FLAGS.get():
        return f"{name}={'' if value is ... else repr(value)}"
    flag = f"--{'no-' * (value is False)}{name.replace('_', '-')}"
    return flag if value is ... or isinstance(value, bool) else f"{flag} {str(value).lower()}"


def sparsify_advice() -> str:
    """What to do with dense or signed similarities."""
    return f"keep only the strongest links with {'--' if AS_FLAGS.get() else 'dynorc.'}sparsify"


@contextmanager
def about(subject: object) -> Iterator[None]:
    """Within this block, a refusal begins with its subject, such as a file, if there is one."""
    try:
        yield
    except DynorcError as error:
        raise DynorcError(f"{subject}: {error}" if subject else str(error)) from None


def warn_once_for_each_kind(notices: Mapping[Any, list[str]]) -> None:
    """One warning for all the graphs whose notices differ only in their numbers and names."""
    alike = defaultdict(list)
    for key, texts in notices.items():
        for text in texts:
            alike[re.sub(r"'.*?'|[\d,.]|s\b", "", text)].append((key, text))
    for (key, text), *others in alike.values():
        warn(f"graph {key!r}{f', and likewise {len(others):,} more' * bool(others)}: {text}")


def name_texts(names: Sequence[Hashable]) -> list[str]:
    """Distinct texts, even for a saved result that holds both 1 and '1'."""
    texts = [str(name) for name in names]
    return texts if len(set(texts)) == len(texts) else [repr(name) for name in names]


def shown(text: str) -> str:
    """A user's text, fit for a one-line message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listed(texts: Iterable[str], most: int = 8) -> str:
    """The first few of a user's texts. Columns to choose from need a longer list."""
    items = [shown(text) for text in texts]
    return ", ".join(items[:most] + ["..."] * (len(items) > most)) or "none"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
