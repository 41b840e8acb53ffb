"""Whether real data can be had, for the targets that leave it out otherwise."""

import os
from collections.abc import Iterable
from pathlib import Path

from scripts.common.downloads.sources import DOWNLOADS, read_sources


def unreachable(files: Iterable[str]) -> str:
    """Why the first of these that is not on this machine cannot be downloaded, if it cannot."""
    folders = [DOWNLOADS, Path(os.environ.get("DYNORC_DATA") or DOWNLOADS).expanduser()]
    absent = (name for name in files if not any((folder / name).is_file() for folder in folders))
    if name := next(absent, None):
        from scripts.common.downloads.download import Unreachable, obtain  # slow to load

        source = read_sources()[name]
        try:
            obtain(name, source["url"], source["sha256"])
        except Unreachable as error:
            return str(error)
    return ""
