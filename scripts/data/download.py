"""Fetch a data set, or take it from the folder DYNORC_DATA, and check its hash."""

import hashlib
import os
import time
from contextlib import suppress
from email.utils import parsedate_to_datetime
from http.client import HTTPException
from pathlib import Path
from urllib.error import HTTPError, URLError
from urllib.request import urlopen

from scripts.job import Job, JobError

_ATTEMPTS = 3  # at each address
_SILENCE_SECONDS = 15
_REPLY_SECONDS = 120  # ends a reply that only trickles
_LONGEST_WAIT_SECONDS = 60
_LARGEST_BYTES = 2**26  # our files are under 1 MB; this only ends an endless reply


class Unreachable(JobError):
    """The file is neither in DYNORC_DATA nor to be had from any of its addresses."""


def download(job: Job) -> None:
    job.outputs.file.write_bytes(obtain(job.params.file, job.params.url, job.params.sha256))


def obtain(name: str, url: str, sha256: str) -> bytes:
    """The file's content, once it is known to have the right hash.

    `url` may hold several addresses with spaces between them, which are tried in order.
    """
    addresses, folder = url.split(), os.environ.get("DYNORC_DATA")
    if folder and (local := Path(folder).expanduser() / name).is_file():
        content = local.read_bytes()
        if wrong := _wrong_hash(content, sha256):
            advice = f"Replace it with a copy of {addresses[0]}, or unset DYNORC_DATA."
            raise JobError(f"{local} has {wrong}. {advice}")
        return content

    causes, reached = [], False
    for address in addresses:
        try:
            content = _fetch(address)
        except (OSError, HTTPException) as error:
            causes.append(_reason(error))
            continue
        if not (wrong := _wrong_hash(content, sha256)):
            return content
        causes.append(f"it came with {wrong}, so a proxy or the server may have changed it")
        reached = True
    looked = f" It is not in DYNORC_DATA ({folder}) either." if folder else ""
    raise (JobError if reached else Unreachable)(
        f"could not download {name}: {'; at the next address, '.join(causes)}.{looked} Check the "
        f"network and run again, or put a copy of {addresses[0]} named {name} in a folder, and "
        "set DYNORC_DATA to that folder. The target `synthetic` needs no download."
    )


def _wrong_hash(content: bytes, sha256: str) -> str | None:
    found = hashlib.sha256(content).hexdigest()
    return None if found == sha256 else f"the wrong hash (SHA-256 {found}, not {sha256})"


def _fetch(url: str, attempt: int = 1) -> bytes:
    try:
        return _read(url)
    except (OSError, HTTPException) as error:
        wait = max(_retry_after(error), 0.25 * attempt)
        if not _may_pass(error) or attempt == _ATTEMPTS or wait > _LONGEST_WAIT_SECONDS:
            raise
    time.sleep(wait)
    return _fetch(url, attempt + 1)


def _read(url: str) -> bytes:
    content, deadline = bytearray(), time.monotonic() + _REPLY_SECONDS
    with urlopen(url, timeout=_SILENCE_SECONDS) as reply:
        while len(content) < _LARGEST_BYTES and (part := reply.read1(2**16)):
            content += part
            if time.monotonic() > deadline:
                raise TimeoutError
        if getattr(reply, "length", 0):  # bytes promised and not sent
            raise ConnectionResetError
    return bytes(content)


def _may_pass(error: Exception) -> bool:
    """Only a server that was reached is worth asking again: no network should fail at once."""
    if isinstance(error, HTTPError):
        return error.code in (408, 429) or error.code >= 500
    return _was_cut(error) or _stalled(error)


def _retry_after(error: Exception) -> float:
    """The seconds that the server asks us to wait. It may give them, or give a date."""
    asked = error.headers.get("Retry-After", "").strip() if isinstance(error, HTTPError) else ""
    if asked.isdecimal():
        return float(asked)
    with suppress(ValueError, OverflowError):
        return parsedate_to_datetime(asked).timestamp() - time.time()
    return 0


def _was_cut(error: Exception) -> bool:
    cause = error.reason if isinstance(error, URLError) else error
    return isinstance(cause, ConnectionResetError | HTTPException)


def _stalled(error: Exception) -> bool:
    # urllib wraps what happens before the request. Of that, only a handshake shows a server.
    if isinstance(error, URLError):
        return isinstance(error.reason, TimeoutError) and "handshake" in str(error.reason)
    return isinstance(error, TimeoutError)


def _reason(error: Exception) -> str:
    if isinstance(error, HTTPError):
        wait = _retry_after(error)
        asked = f" and asked for a wait of {wait:.0f} seconds" if wait >= 1 else ""
        return f"the server answered {error.code} {error.reason}{asked}"
    if _was_cut(error):
        return "the connection was cut"
    if _stalled(error):
        return "the server stopped sending"
    return f"no connection ({error.reason if isinstance(error, URLError) else error})"
