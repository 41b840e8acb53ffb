"""Fetch a data set, or take it from the folder DYNORC_DATA, and check its hash."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

import pooch

from scripts.common.job import Job, JobError

_RETRIES = 2
_SILENCE_SECONDS = 15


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
        if (found := pooch.file_hash(str(local))) != sha256:
            raise JobError(
                f"{local} has the wrong hash (SHA-256 {found}, not {sha256}). Replace it with a "
                f"copy of {addresses[0]}, or unset DYNORC_DATA."
            )
        return local.read_bytes()

    causes, reached = [], False
    for address in addresses:
        try:
            return _fetch(name, address, sha256)
        except OSError as error:  # as are all errors of the transfer
            causes.append(str(error))
        except ValueError:
            causes.append(
                "it came with the wrong hash, so a proxy or the server may have changed it"
            )
            reached = True
    looked = f" It is not in DYNORC_DATA ({folder}) either." if folder else ""
    raise (JobError if reached else Unreachable)(
        f"could not download {name}: {'; at the next address, '.join(causes)}.{looked} Check the "
        f"network and run again, or put a copy of {addresses[0]} named {name} in a folder, and "
        "set DYNORC_DATA to that folder. The target `synthetic` needs no download."
    )


def _fetch(name: str, address: str, sha256: str) -> bytes:
    pooch.get_logger().setLevel("WARNING")
    with TemporaryDirectory() as folder:
        store = pooch.Pooch(folder, "", {name: sha256}, {name: address}, retry_if_failed=_RETRIES)
        path = store.fetch(name, downloader=pooch.HTTPDownloader(timeout=_SILENCE_SECONDS))
        return Path(path).read_bytes()
