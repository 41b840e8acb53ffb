"""Threads and progress for compiled kernels, which release the interpreter's lock."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import cache
from numbers import Integral
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

from dynorc.errors import DynorcError
from dynorc.messages import option

Task = TypeVar("Task")
Answer = TypeVar("Answer")
Flag = NDArray[np.bool_]

_blas_lock, _blas_callers = threading.Lock(), 0
_blas_limit: Any = None


def new_flag() -> Flag:
    """A switch that compiled code can read: once it is set, kernels give up."""
    return np.zeros(1, np.bool_)


@cache
def _blas() -> ThreadpoolController:
    import scipy.linalg  # noqa: F401  SciPy brings a BLAS of its own, which must be found too

    return ThreadpoolController()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """BLAS rounds differently on each number of threads, and would compete with ours.

    The limit holds for the whole process, so the first caller in sets it and the last out lifts it.
    """
    global _blas_callers, _blas_limit
    with _blas_lock:
        if not _blas_callers:
            _blas_limit = _blas().limit(limits=1, user_api="blas")
        _blas_callers += 1
    try:
        # Until a thread leaves such a block, threadpoolctl lets no other thread lift its limit.
        with _blas().limit(limits=1, user_api="blas"):
            yield
    finally:
        with _blas_lock:
            _blas_callers -= 1
            if not _blas_callers:
                with _blas_limit:  # leaving restores the numbers that it found
                    pass


def thread_count(jobs: int | None) -> int:
    """The number of threads for `jobs`; None or -1 is every core that this process may use."""
    if jobs is None or (isinstance(jobs, Integral) and jobs == -1):
        from joblib import cpu_count  # which knows the affinity, and a container's quota

        return cpu_count()
    if isinstance(jobs, bool) or not isinstance(jobs, Integral) or jobs < 1:
        raise DynorcError(f"jobs must be a positive whole number, -1 or None, not {jobs!r}")
    return int(jobs)


def run_tasks(
    work: Callable[[Task], Answer],
    tasks: Sequence[Task],
    jobs: int | None,
    *,
    progress: str | None = None,
    stop: Flag | None = None,
) -> list[Answer]:
    """Answer each task, in order. `progress` labels a bar on standard error.

    The calling thread only waits, so it sees Ctrl-C at once. Tasks not yet begun are then
    cancelled, and `stop` is set for the running ones.
    """
    from tqdm import tqdm

    pool = ThreadPoolExecutor(thread_count(jobs))
    answers = []
    try:
        try:
            futures = [pool.submit(work, task) for task in tasks]
        except RuntimeError as error:
            raise DynorcError(
                f"the system would not start another thread ({error}): ask for fewer with "
                f"{option('jobs')}, or raise the limits on memory and processes (see ulimit)"
            ) from None
        for future in tqdm(futures, progress, leave=False, disable=not progress, smoothing=0):
            while not wait([future], timeout=0.2).done:  # Windows cannot interrupt a plain wait
                pass
            answers.append(future.result())
    except BaseException:
        if stop is not None:
            stop.fill(True)
        raise
    finally:
        pool.shutdown(cancel_futures=True)
    return answers
