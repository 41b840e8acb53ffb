"""Read back a saved result."""

from typing import TYPE_CHECKING

from dynorc.atomic import PathLike
from dynorc.errors import DynorcError
from dynorc.result import Curvature, unpack_curvature
from dynorc.storage import read_archive

if TYPE_CHECKING:
    from dynorc.communities.result import Scan


def load(path: PathLike) -> "Curvature | Scan":
    """Restore what `Curvature.save` or `Scan.save` stored. No code in the file is ever run."""
    with read_archive(path) as (kind, contents):
        if kind == "curvature":
            return unpack_curvature(contents)
        if kind == "scan":
            from dynorc.communities.result import unpack_scan

            return unpack_scan(contents)
        raise DynorcError(f"{path} holds an unknown kind of result, {kind!r}: upgrade dynorc")
