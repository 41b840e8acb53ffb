"""Let a run start after one that was killed, which leaves Snakemake's lock behind.

Snakemake's only remedy is `--unlock`, typed by hand, which cannot tell a dead run from a live one.
The packages that lock files offer no lock that is first exclusive and then shared, as ours must be
so that runs of different presets can go side by side.
"""

import fcntl
import os
import socket
from contextlib import suppress
from pathlib import Path


def clear_stale_lock(folder: Path = Path(".snakemake")) -> None:
    """Remove Snakemake's lock if no run is alive, and mark this one as alive until it ends.

    The mark is a lock held by the operating system, so that not even a power cut leaves it.
    Some cluster file systems keep such locks per machine: another machine's run is left alone.
    """
    with suppress(OSError):  # without such locks, `snakemake --unlock` remains
        folder.mkdir(exist_ok=True)
        mark = os.open(folder / "alive", os.O_RDWR | os.O_CREAT, 0o666)  # open until we exit
        host = socket.gethostname().encode()
        with suppress(BlockingIOError, PermissionError):  # another run is alive
            fcntl.lockf(mark, fcntl.LOCK_EX | fcntl.LOCK_NB)
            locks = list(folder.glob("locks/*"))
            if not locks or os.read(mark, 1024) == host:
                for lock in locks:
                    lock.unlink()
                os.ftruncate(mark, 0)
                os.pwrite(mark, host, 0)
        fcntl.lockf(mark, fcntl.LOCK_SH)
