"""Fetch a data set, or take it from the folder DYNORC_DATA, and check its hash."""

import hashlib
import os
from itertools import islice
from pathlib import Path

import requests
from requests.adapters import HTTPAdapter
from urllib3.util import Retry

from scripts.common.job import Job, JobError

# Only a server that was reached is worth asking again: no network should fail at once.
_RETRY = Retry(
    total=2,
    connect=0,
    status_forcelist=(408, 429, 500, 502, 503, 504),
    backoff_factor=0.25,
    retry_after_max=60,
    raise_on_status=False,
)
_SILENCE_SECONDS = 15
_PART_BYTES, _MOST_PARTS = 2**16, 2**14  # our files are under 1 MB; this only ends an endless reply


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
        except requests.RequestException as error:
            causes.append(str(error))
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


def _fetch(url: str) -> bytes:
    with requests.Session() as session:
        for scheme in ("http://", "https://"):
            session.mount(scheme, HTTPAdapter(max_retries=_RETRY))
        reply = session.get(url, timeout=_SILENCE_SECONDS, stream=True)
        reply.raise_for_status()
        return b"".join(islice(reply.iter_content(_PART_BYTES), _MOST_PARTS))
