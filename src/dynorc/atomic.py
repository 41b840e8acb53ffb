"""Write files so that a failure leaves whatever was there before."""

import errno
import os
import platform
import shutil
import time
import uuid
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

import psutil

PathLike = str | os.PathLike[str]
_ABANDONED_SECONDS = 86_400  # for the draft of another machine, whose processes cannot be seen


@contextmanager
def atomic_write(path: PathLike) -> Iterator[BinaryIO]:
    """A stream whose bytes replace `path` only if the block ends without an error."""
    with ExitStack() as stack, staged_write(path, stack) as stream:
        yield stream


@contextmanager
def staged_write(path: PathLike, batch: ExitStack) -> Iterator[BinaryIO]:
    """Like `atomic_write`, but all files of a `batch` take their places when it closes."""
    with _blaming(path):
        if _is_device(path):
            with Path(path).open("wb") as stream:
                yield stream
            return
        with batch.enter_context(_draft_of(path)).open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())  # a full disk may not show before this


def check_writable(path: PathLike) -> None:
    """Raise now the error that writing `path` would raise after a long computation."""
    if _is_device(path):
        return
    with _blaming(path):
        draft = _draft_beside(_resolved(path))
        try:
            draft.touch(exist_ok=False)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def _draft_of(path: PathLike) -> Iterator[Path]:
    target = _resolved(path)
    draft = _draft_beside(target)
    try:
        yield draft
        with _blaming(path):
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _draft_beside(target: Path) -> Path:
    """A new name, after clearing the drafts that killed runs have left in the folder."""
    machine = f".dynorc-{zlib.crc32(platform.node().encode()):08x}-"
    for draft in target.parent.glob(".dynorc-*.part"):
        with suppress(OSError, ValueError):
            ours = draft.name.startswith(machine)
            ended = ours and not psutil.pid_exists(int(draft.name.split("-")[2]))
            if ended or time.time() - draft.stat().st_mtime > _ABANDONED_SECONDS:
                draft.unlink()
    return target.with_name(f"{machine}{os.getpid()}-{uuid.uuid4().hex}.part")


def _resolved(path: PathLike) -> Path:
    """The file behind any links. Renaming would ignore its write protection, so check that."""
    target = Path(os.path.realpath(path))
    if target.is_dir() or os.fspath(path).endswith(("/", os.sep)):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    return target


def _is_device(path: PathLike) -> bool:
    """Pipes and devices, such as /dev/stdout, must be written to and never replaced."""
    target = Path(path)
    if target.parent in (Path("/dev"), Path("/dev/fd")):
        return target.exists() and not target.is_dir()
    return target.exists() and not target.is_file() and not target.is_dir()


@contextmanager
def _blaming(path: PathLike) -> Iterator[None]:
    """Name the user's file in an error, not the draft."""
    try:
        yield
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
