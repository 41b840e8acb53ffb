"""Run the user's function in a process of its own, which can be ended if it hangs or crashes."""

import os
import random
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Mapping
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import suppress
from functools import cache
from importlib.machinery import SourceFileLoader
from importlib.util import module_from_spec, spec_from_loader
from multiprocessing import get_context, parent_process
from numbers import Real
from pathlib import Path
from types import ModuleType
from typing import Any, Self

import numpy as np
from scipy.sparse import csr_array

from scripts.common.job import JobError
from scripts.common.method_names import FAILED, TIMED_OUT
from scripts.common.methods.fair_run import Outcome, fair_run

_CONTRACT = "communities(adjacency, seed, **parameters)"


class Worker:
    """A failure or a time-out is an `Outcome`. A file that breaks the contract is a `JobError`."""

    def __init__(
        self,
        file: Path,
        parameters: Mapping[str, Any],
        limit_seconds: float,
        most_time_outs: float = 3,
    ) -> None:
        self.file, self.parameters, self.limit_seconds = file, dict(parameters), limit_seconds
        self._pool: ProcessPoolExecutor | None = None
        self._time_outs, self._most_time_outs = 0, most_time_outs

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._end()

    def run(self, adjacency: csr_array, seed: int) -> Outcome:
        if self._pool is None:
            self._pool = ProcessPoolExecutor(1, get_context("spawn"))
            self._process = self._pool.submit(_start).result()
        running = self._pool.submit(_run, self.file, adjacency, seed, self.parameters)
        try:
            return running.result(self.limit_seconds)
        except BrokenExecutor:
            self._end()
            return Outcome(None, FAILED, "its process died, by a crash or for want of memory")
        except TimeoutError:
            self._end()
            self._time_outs += 1
            detail = f"it gave no answer within {self.limit_seconds:g} s"
            if self._time_outs == self._most_time_outs:
                raise JobError(
                    f"{self.file.name} seems to hang: {detail}, {self._time_outs} times. "
                    "If it is only slow, raise own_method.limit_seconds."
                ) from None
            return Outcome(None, TIMED_OUT, detail)

    def title(self) -> str:
        """The file's TITLE, or else its name. Call it after a run that finished."""
        assert self._pool is not None
        return self._pool.submit(_title, self.file).result()

    def _end(self) -> None:
        if self._pool is not None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process, signal.SIGKILL)  # it may be deaf to anything gentler
            self._pool.shutdown()
            self._pool = None


class _WrongLabels(BaseException):
    """Not an Exception, so that it is not counted as one more failed run."""


def _start() -> int:
    """Make the worker a group with whatever it starts, which also ends if the job is killed."""
    os.setpgrp()
    threading.Thread(target=_end_with_parent, daemon=True).start()
    return os.getpid()


def _end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os.killpg(0, signal.SIGKILL)


def _title(file: Path) -> str:
    return " ".join(str(getattr(_load(file), "TITLE", file.stem)).split())


def _run(file: Path, adjacency: csr_array, seed: int, parameters: dict[str, Any]) -> Outcome:
    function: Callable[..., Any] = _load(file).communities
    causes = []

    def method(shuffled: csr_array, own_seed: int) -> np.ndarray:
        random.seed(own_seed)
        np.random.seed(own_seed)  # noqa: NPY002 (for a method that ignores its seed)
        try:
            found = function(shuffled, own_seed, **parameters)
        except (Exception, SystemExit) as error:
            causes.append(_cause(error, file))
            raise RuntimeError from error
        finally:
            sys.stdout.flush()  # this process is ended without notice
        return _labels(found, adjacency.shape[0])

    try:
        outcome = fair_run(method, adjacency, seed, limit_seconds=0)  # `Worker` keeps the time
    except _WrongLabels as wrong:
        raise JobError(
            f"communities in {file.name} returned {wrong}. It must return one label, a whole "
            f"number or a text, for each of the matrix's {adjacency.shape[0]} rows, in their order."
        ) from None
    return Outcome(outcome.labels, outcome.status, "".join(causes), outcome.seconds)


@cache
def _load(file: Path) -> ModuleType:
    sys.path.append(str(file.parent))  # last, since a file named infomap.py may import infomap
    sys.dont_write_bytecode = True
    loader = SourceFileLoader("users_method", str(file))
    spec = spec_from_loader(loader.name, loader)
    assert spec is not None
    module = sys.modules[loader.name] = module_from_spec(spec)
    try:
        loader.exec_module(module)
    except (Exception, SystemExit) as error:
        traceback.print_exc()
        raise JobError(f"{file.name} could not be loaded: {_cause(error, file)}") from None
    if not callable(getattr(module, "communities", None)):
        raise JobError(f"{file.name} must define the function {_CONTRACT}")
    return module


def _cause(error: BaseException, file: Path) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    lines = [f", from line {frame.lineno}" for frame in frames if frame.filename == str(file)]
    cause = " ".join(f"{type(error).__name__}: {error}{''.join(lines[-1:])}".split())
    if isinstance(error, ModuleNotFoundError):
        return f"{cause}. Install it with `.venv/bin/uv pip install --python .venv PACKAGE`"
    return cause


def _labels(found: Any, nodes: int) -> np.ndarray:
    if isinstance(found, Mapping) or not hasattr(found, "__len__"):
        raise _WrongLabels("nothing" if found is None else f"a {type(found).__name__}")
    try:
        labels = np.asarray(found)
    except (ValueError, TypeError):
        labels = np.fromiter(found, object)  # such as communities of several sizes
    if labels.dtype == object and labels.ndim == 1:
        odd = (item for item in labels if not isinstance(item, str | Real))
        if kinds := [type(item).__name__ for item in odd]:
            raise _WrongLabels(f"{len(labels)} items, one of them a {kinds[0]}")
        labels = np.array(labels.tolist())
    if labels.shape != (nodes,):
        raise _WrongLabels(f"a {type(found).__name__} of shape {labels.shape}")
    if labels.dtype.kind in "fc" and not np.all(np.isfinite(labels) & (labels == labels.round())):
        raise _WrongLabels("numbers that are not whole")
    return labels
