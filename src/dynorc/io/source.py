"""From a path to bytes, and from bytes to text."""

import bz2
import gzip
import io
import lzma
import math
import re
import zipfile
import zlib
from pathlib import Path
from typing import Any

from charset_normalizer import from_bytes

from dynorc.atomic import PathLike
from dynorc.errors import DynorcError
from dynorc.io import limits
from dynorc.messages import option

_COMPRESSED: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh91AY": bz2, b"\xfd7zXZ\x00": lzma}
_WIDE = ["utf_32", "utf_16", "utf_16_le", "utf_16_be"]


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
    """Text with no byte-order mark, and with each line ended by a line feed.

    The library is made for prose. Left to itself, it took 1 in 20 short lists of names for UTF-16.
    """
    if declared := re.match(rb"\s*<\?xml[^>]*encoding=[\"'](?!(?i:utf))([\w-]+)", data):
        encoding = encoding or declared[1].decode()
    if not encoding:
        tried = _WIDE if b"\0" in data[:200].rstrip(b"\0") else ["utf_8", "cp1252"]
        fitting = [x.encoding for x in from_bytes(data, cp_isolation=tried, threshold=math.inf)]
        encoding = min(fitting, key="cp1252".__eq__, default="utf_8")
        notes += [f"read as windows-1252 (see {option('encoding')})"] * (encoding == "cp1252")
    try:
        text = data.decode(encoding).replace("\ufeff", "").rstrip("\x1a\0")  # as DOS ends a file
        if "\0" in text:
            raise UnicodeError("it holds NUL bytes")
    except (LookupError, UnicodeError) as error:
        raise DynorcError(
            f"this is no text ({error}): give its {option('encoding')}, or save a binary file "
            "(Parquet, HDF5, R data, a pickle, an old or a locked Excel workbook) as CSV"
        ) from None
    limits.check(max(map(text.count, "\n\r")), limits.ROWS, "lines")
    return text.replace("\r\n", "\n").replace("\r", "\n")
