"""From a path to bytes, and from bytes to text."""

import bz2
import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from dynorc.atomic import PathLike
from dynorc.errors import DynorcError
from dynorc.io import limits
from dynorc.io.guess import content
from dynorc.messages import option

_COMPRESSED: dict[bytes, Callable[[io.BytesIO], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh91AY": bz2.open,
    b"\xfd7zXZ\x00": lzma.open,
}


def read_bytes(path: PathLike) -> bytes:
    """The file's content, decompressed whatever its suffix says."""
    limits.check(Path(path).stat().st_size, limits.BYTES, "bytes")
    with Path(path).open("rb") as stream:
        data = _read_within_limit(stream)
    for signature, decompress in _COMPRESSED.items():
        if data.startswith(signature):
            try:
                return _read_within_limit(decompress(io.BytesIO(data)))
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise DynorcError(f"the compressed file is damaged or cut short: {error}") from None
    return data


def zip_members(data: bytes) -> list[str]:
    """The names of the files in a ZIP archive; none if the data are no archive."""
    if not data.startswith(b"PK\x03\x04"):
        return []
    if b"dynorc.json" in data[:64]:
        raise DynorcError("this is a saved result, not a network file: open it with dynorc.load")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise DynorcError(f"the workbook or archive is damaged or cut short: {error}") from None
    limits.check(sum(member.file_size for member in members), limits.BYTES, "bytes")
    return [member.filename for member in members]


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """Text with no byte-order mark, and with each line ended by a line feed."""
    if encoding is None:
        encoding, certain = content.encoding(data)
        if not certain:
            notes.append(f"not UTF-8, so read as {encoding} (see {option('encoding')})")
    try:
        text = data.decode(encoding)
    except LookupError:
        raise DynorcError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise DynorcError(
            f"line {line} is not {encoding} text: give {option('encoding')}"
        ) from None
    text = text.replace("\ufeff", "").rstrip("\x1a\0")  # DOS ends a file with Ctrl-Z
    if "\0" in text:
        raise DynorcError("this is a binary file, not a network in a known format")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _read_within_limit(stream: Any) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(1 << 22):
        size += len(chunk)
        limits.check(size, limits.BYTES, "bytes")
        chunks.append(chunk)
    return b"".join(chunks)
