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
from typing import BinaryIO, Self

import psutil

PathLike = str | os.PathLike[str]
_ABANDONED_SECONDS = 86_400  # for the draft of another machine, whose processes cannot be seen


class Drafts:
    """Files that take their places together when the block ends, or not at all."""

    def __init__(self) -> None:
        self._drafts: dict[PathLike, Path] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        try:
            if failure is None:
                self._put_in_place()
        finally:
            for draft in self._drafts.values():
                draft.unlink(missing_ok=True)

    @contextmanager
    def open(self, path: PathLike) -> Iterator[BinaryIO]:
        """A stream for the new content of `path`. Several threads may each open a file."""
        with _blaming(path):
            if is_device(path):
                with Path(path).open("wb") as stream:
                    yield stream
                return
            self._drafts[path] = draft = _draft_beside(_resolved(path))
            with draft.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())  # a full disk may not show before this

    def location(self, path: PathLike) -> Path | None:
        """Where the new content of `path` lies meanwhile. That of a device has gone."""
        return self._drafts.get(path)

    def _put_in_place(self) -> None:
        """Earlier files step aside first, so that they can all return if any rename fails."""
        targets = {}
        for path in self._drafts:
            with _blaming(path):
                targets[path] = _resolved(path)
        earlier = {path: _draft_name(target) for path, target in targets.items() if target.exists()}
        with ExitStack() as undo:
            for path, draft in self._drafts.items():
                with _blaming(path):
                    if path in earlier:
                        shutil.copymode(targets[path], draft)
                    if path in earlier and len(targets) > 1:
                        undo.callback(_move_back, earlier[path], targets[path])
                        targets[path].replace(earlier[path])
                    elif path not in earlier:
                        undo.callback(_move_back, targets[path], draft)
                    draft.replace(targets[path])
            undo.pop_all()
        for replaced in earlier.values():
            with suppress(OSError):  # the next run in this folder clears it
                replaced.unlink()


@contextmanager
def atomic_write(path: PathLike) -> Iterator[BinaryIO]:
    """A stream whose bytes replace `path` only if the block ends without an error."""
    with Drafts() as drafts, drafts.open(path) as stream:
        yield stream


def check_writable(path: PathLike) -> None:
    """Raise now the error that writing `path` would raise after a long computation."""
    if is_device(path):
        return
    with _blaming(path):
        draft = _draft_beside(_resolved(path))
        try:
            draft.touch(exist_ok=False)
        finally:
            draft.unlink(missing_ok=True)


def is_device(path: PathLike) -> bool:
    """Pipes and devices, such as /dev/stdout, must be written to and never replaced."""
    target = Path(path)
    if target.parent in (Path("/dev"), Path("/dev/fd")):
        return target.exists() and not target.is_dir()
    return target.exists() and not target.is_file() and not target.is_dir()


def _move_back(source: Path, target: Path) -> None:
    with suppress(FileNotFoundError):  # it had not moved yet
        source.replace(target)


def _draft_beside(target: Path) -> Path:
    """A new name, after clearing the drafts that killed runs have left in the folder."""
    for draft in target.parent.glob(".dynorc-*.part"):
        with suppress(OSError, ValueError):
            if draft.name.startswith(_draft_prefix()):
                abandoned = not psutil.pid_exists(int(draft.name.split("-")[2]))
            else:
                abandoned = time.time() - draft.stat().st_mtime > _ABANDONED_SECONDS
            if abandoned:
                draft.unlink()
    return _draft_name(target)


def _draft_name(target: Path) -> Path:
    return target.with_name(f"{_draft_prefix()}{os.getpid()}-{uuid.uuid4().hex}.part")


def _draft_prefix() -> str:
    return f".dynorc-{zlib.crc32(platform.node().encode()):08x}-"


def _resolved(path: PathLike) -> Path:
    """The file behind any links, if it may be replaced. A rename ignores write protection."""
    target = Path(os.path.realpath(path))
    if target.is_dir() or os.fspath(path).endswith(("/", os.sep)):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    if target.exists():
        if not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        try:
            target.replace(target)  # does nothing, but fails on Windows while Excel has the file
        except PermissionError as error:
            raise OSError(error.errno, f"{error.strerror}; is it open in a program?") from None
    return target


@contextmanager
def _blaming(path: PathLike) -> Iterator[None]:
    """Name the user's file in an error, not the draft."""
    try:
        yield
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
