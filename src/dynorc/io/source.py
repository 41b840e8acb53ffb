"""From a path to bytes, and from bytes to text."""

import bz2
import gzip
import io
import logging
import lzma
import zipfile
import zlib
from pathlib import Path
from typing import Any

from bs4.dammit import UnicodeDammit

from dynorc.atomic import PathLike
from dynorc.errors import DynorcError
from dynorc.io import limits
from dynorc.messages import option

_COMPRESSED: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh91AY": bz2, b"\xfd7zXZ\x00": lzma}

logging.getLogger("bs4.dammit").addHandler(logging.NullHandler())  # the refusal says it better


def read_bytes(path: PathLike) -> bytes:
    """The file's content, decompressed whatever its suffix says."""
    with Path(path).open("rb") as stream:
        data = _read_within_limit(stream)
    for signature, module in _COMPRESSED.items():
        if data.startswith(signature):
            try:
                return _read_within_limit(module.open(io.BytesIO(data)))
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise DynorcError(f"the compressed file is damaged or cut short: {error}") from None
    return data


def _read_within_limit(stream: Any) -> bytes:
    content = io.BytesIO()
    while content.write(stream.read(1 << 22)):
        limits.check(content.tell(), limits.BYTES, "bytes")
    return content.getvalue()


def zip_members(data: bytes) -> list[str]:
    """The names of the files in a ZIP archive; none if the data are no archive."""
    if not data.startswith(b"PK\x03\x04"):
        return []
    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise DynorcError(f"the workbook or archive is damaged or cut short: {error}") from None
    limits.check(sum(member.file_size for member in members), limits.BYTES, "bytes")
    return [member.filename for member in members]


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """Text with no byte-order mark, and with each line ended by a line feed."""
    try:
        if encoding:
            text = data.decode(encoding)
        else:
            found = UnicodeDammit(data, user_encodings=["utf-8", "windows-1252"])
            text, used = found.unicode_markup or "", found.original_encoding or "utf-8"
            foreign = not used.startswith(("utf", "windows-1252"))
            if text and (foreign or found.contains_replacement_characters):
                raise UnicodeError("it is neither Unicode nor Windows-1252")
            notes += [f"read as {used} (see {option('encoding')})"] * (used == "windows-1252")
    except (LookupError, UnicodeError) as error:
        raise _no_text(str(error)) from None
    text = text.replace("\ufeff", "").rstrip("\x1a\0")  # as DOS ends a file
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if (nul := text.find("\0")) >= 0:
        line = text.count("\n", 0, nul) + 1
        raise _no_text(f"line {line} holds a NUL byte: delete it if it is a stray one")
    if len(text) > limits.ROWS:
        limits.check(text.count("\n"), limits.ROWS, "lines")
    return text


def _no_text(cause: str) -> DynorcError:
    return DynorcError(
        f"this is no text ({cause}): give its {option('encoding')}, such as utf-16-le, or save a "
        "binary file (Parquet, HDF5, R data, a pickle, an old or a locked Excel workbook) as CSV"
    )
