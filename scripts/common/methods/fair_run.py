"""Run any baseline on equal terms, and report a failure as a failure."""

import signal
import time
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from itertools import product
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from scripts.common.method_names import FAILED, FINISHED, TIMED_OUT
from scripts.common.methods.contract import Labels, renumber


@dataclass(frozen=True)
class Outcome:
    """`labels` is None unless the method finished; `detail` then says what went wrong."""

    labels: Labels | None
    status: str
    detail: str
    seconds: float = 0
    scan: Any = None  # what a scan over scales returned, in the shuffled order


class _OutOfTime(BaseException):
    """Not an Exception, so that no package's own handler swallows it."""


def adapter(name: str) -> Callable[..., Any]:
    """Loaded by name, so that a job depends only on the code of the method that it runs."""
    return import_module(f"scripts.baselines.{name}").communities


def variants(settings: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """What sets each run of a method apart: it runs once for each value that a list gives."""
    swept = {key: values for key, values in settings.items() if isinstance(values, list)}
    return (dict(zip(swept, values, strict=True)) for values in product(*swept.values()))


def fair_run(
    method: Callable[..., Any],
    adjacency: csr_array,
    seed: int,
    *,
    limit_seconds: float,
    **parameters: Any,
) -> Outcome:
    """Shuffle the nodes, run the method within a limit of processor time, and undo the shuffle.

    A method may also return one row of labels per scale, or a scan that has those as `labels`.
    """
    generator = np.random.default_rng(seed)
    order = generator.permutation(adjacency.shape[0])
    shuffled = csr_array(adjacency, dtype=np.float64)[order][:, order].sorted_indices()
    start = time.process_time()
    found, labels, status, detail = None, None, FINISHED, ""
    try:
        with _processor_limit(limit_seconds):
            found = method(shuffled, int(generator.integers(2**31)), **parameters)
        rows = np.asarray(getattr(found, "labels", found))
        if rows.shape[-1:] != order.shape:
            raise ValueError(f"labels of shape {rows.shape} came back for {len(order)} nodes")
        labels = np.apply_along_axis(renumber, -1, rows[..., np.argsort(order)])
    except _OutOfTime:
        status, detail = TIMED_OUT, f"over {limit_seconds:g} s of processor time"
    except ImportError:
        raise  # a broken installation says nothing about the method
    except Exception as error:
        traceback.print_exc()
        status, detail = FAILED, type(error).__name__
    return Outcome(labels, status, detail, time.process_time() - start, found)


@contextmanager
def _processor_limit(seconds: float) -> Iterator[None]:
    """Processor time, not the clock, so that a busy machine changes no result."""

    def interrupt(*_: object) -> None:
        raise _OutOfTime

    previous = signal.signal(signal.SIGPROF, interrupt)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, previous)
