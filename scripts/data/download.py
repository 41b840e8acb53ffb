"""Fetch a data set, or take it from the folder DYNORC_DATA, and check its hash."""

import hashlib
import os
import time
from http.client import HTTPException
from pathlib import Path
from urllib.error import HTTPError, URLError
from urllib.request import urlopen

from scripts.job import Job, JobError

_ATTEMPTS = 3
_TIMEOUT_SECONDS = 15
_LARGEST_BYTES = 2**26  # our files are under 1 MB; this only ends an endless reply


class Unreachable(JobError):
    """The file is neither in DYNORC_DATA nor to be had from its address."""


def download(job: Job) -> None:
    job.outputs.file.write_bytes(obtain(job.params.file, job.params.url, job.params.sha256))


def obtain(name: str, url: str, sha256: str) -> bytes:
    """The file's content, once it is known to have the right hash."""
    folder = os.environ.get("DYNORC_DATA")
    local = Path(folder).expanduser() / name if folder else None
    by_hand = f"put a copy of {url} named {name} in a folder, and set DYNORC_DATA to that folder"
    if local is not None and local.is_file():
        content, origin = local.read_bytes(), str(local)
        advice = f"Replace it with a copy of {url}, or unset DYNORC_DATA."
    else:
        try:
            content, origin = _fetch(url), f"the download of {name}"
        except (OSError, HTTPException) as error:
            looked = f" It is not in DYNORC_DATA ({folder}) either." if folder else ""
            raise Unreachable(
                f"could not download {name}: {_reason(error)}.{looked} Check the network and run "
                f"again, or {by_hand}. The target `synthetic` needs no download."
            ) from None
        advice = f"A proxy or the server may have changed it. Run again, or {by_hand}."
    if (found := hashlib.sha256(content).hexdigest()) != sha256:
        raise JobError(f"{origin} has the wrong hash: SHA-256 {found}, not {sha256}. {advice}")
    return content


def _fetch(url: str, attempt: int = 1) -> bytes:
    try:
        with urlopen(url, timeout=_TIMEOUT_SECONDS) as reply:
            content = reply.read(_LARGEST_BYTES)
            if getattr(reply, "length", 0):  # bytes promised and not sent
                raise ConnectionResetError
            return content
    except (OSError, HTTPException) as error:
        # Only a server that answered is worth asking again: no network should fail at once.
        passing = error.code >= 500 if isinstance(error, HTTPError) else _was_cut(error)
        if not passing or attempt == _ATTEMPTS:
            raise
    time.sleep(0.25 * attempt)
    return _fetch(url, attempt + 1)


def _was_cut(error: Exception) -> bool:
    return isinstance(error, ConnectionResetError | HTTPException)


def _reason(error: Exception) -> str:
    if isinstance(error, HTTPError):
        return f"the server answered {error.code} {error.reason}"
    if _was_cut(error):
        return "the connection was cut"
    return f"no connection ({error.reason if isinstance(error, URLError) else error})"
