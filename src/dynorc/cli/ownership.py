"""Tell the files that dynorc wrote, which it may replace, from those of the user."""

import json
import re
import zlib
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from dynorc.atomic import is_device
from dynorc.errors import DynorcError
from dynorc.storage.archive import is_archive

RECORD = ".written-by-dynorc.json"  # the checksum of each file of `dynorc cluster`
SCAN = "scan.dynorc"

_CURVATURE = rb"(graph,)?source,target,time,kappa,error\n"
# Release 4188e6e kept no record. Its files began like this, and its pictures were 7.2 inches wide.
_UNRECORDED = {
    "communities.csv": rb"node(,(confidence_)?(scale|communities)_\d+)*\n",
    "hierarchy.csv": rb"rank,community,parent,size,support\n",
    "bottlenecks.csv": rb"rank,source,target,time,kappa,mixing_time,transport_cost,"
    rb"source_community,target_community\n",
    "network.graphml": rb'<\?xml .*\n<graphml .*\n<key id="g0" for="graph" attr.name="written_by"',
    "scan.png": rb"(?s)\x89PNG.{8}IHDR\0\0\x08\x70.*Matplotlib",
    "scan.pdf": rb"(?s)%PDF.*/MediaBox \[ 0 0 518\.4 ",
    "explore.html": rb"(?s)<!DOCTYPE html>.*<title>Communities and bottlenecks</title>",
}
_COPYING_SECONDS = 60  # by which a file may be newer than its scan, which was written last


def refuse_input(source: str, target: Path) -> None:
    """Not even --force replaces a file that the command reads."""
    if target.is_file() and target.samefile(source):
        raise DynorcError(f"writing {target} would replace the input: choose another --out")


def refuse_foreign_file(path: Path) -> None:
    """For the output of `dynorc curvature`, which has no folder to keep a record in."""
    if _has_content(path) and not (is_archive(path) or _begins(path, _CURVATURE)):
        raise DynorcError(
            f"{path} exists, and is no result of dynorc: choose another --out, "
            "or give --force to replace it"
        )


def refuse_foreign_files(folder: Path, names: Iterable[str]) -> None:
    """A file of an earlier run that has been edited since is the user's too."""
    record = _read_record(folder)
    foreign = [x for x in names if _has_content(folder / x) and not _is_ours(folder / x, record)]
    if foreign:
        them = "them" if foreign[1:] else "it"
        raise DynorcError(
            f"{folder} holds {', '.join(foreign)}, and dynorc did not write {them} as "
            f"{'they are' if foreign[1:] else 'it is'} now: choose another --out, "
            f"or give --force to replace {them}"
        )


def checksum(path: Path) -> int:
    value = 0
    with path.open("rb") as stream:
        while block := stream.read(1 << 20):
            value = zlib.crc32(block, value)
    return value


def _is_ours(path: Path, record: dict[str, int]) -> bool:
    if path.name in record:
        return checksum(path) == record[path.name]
    if not is_archive(scan := path.with_name(SCAN)):
        return False
    edited = path.stat().st_mtime > scan.stat().st_mtime + _COPYING_SECONDS
    return path == scan or (not edited and _begins(path, _UNRECORDED[path.name]))


def _read_record(folder: Path) -> dict[str, int]:
    with suppress(OSError, ValueError, TypeError):  # absent or damaged
        return dict(json.loads((folder / RECORD).read_bytes()))
    return {}


def _has_content(path: Path) -> bool:
    return path.is_file() and not is_device(path) and path.stat().st_size > 0


def _begins(path: Path, pattern: bytes) -> bool:
    with path.open("rb") as stream:
        return bool(re.match(pattern, stream.read(4096)))
