"""Run one function against the released library and against this checkout's, side by side.

Only the function's source goes to the other process, so it must import what it uses in its own
body. Its arguments and its result should be plain values, arrays or networkx graphs.
"""

import inspect
import os
import pickle
import shutil
import subprocess
import sys
import textwrap
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

from scripts.provenance.chain import AuditError
from scripts.runner.record import git
from scripts.runner.run import BLAS_THREADS

RELEASE = "b8bca1d"
Answer = TypeVar("Answer")
_SCRIPT = """from __future__ import annotations

{source}

if __name__ == "__main__":
    import pathlib, pickle, sys

    exchange = pathlib.Path(sys.argv[1])
    arguments, options = pickle.loads(exchange.read_bytes())
    exchange.write_bytes(pickle.dumps({name}(*arguments, **options)))
"""


def at_release(function: Callable[..., Answer], /, *arguments: Any, **options: Any) -> Answer:
    """What the function returns in a new process, in which `dynorc` is the released library."""
    return _call(released_source(), function, arguments, options)


def at_checkout(function: Callable[..., Answer], /, *arguments: Any, **options: Any) -> Answer:
    """The same with this checkout's library, so that both sides run on equal terms."""
    return _call(Path("src").resolve(), function, arguments, options)


def released_source(commit: str = RELEASE) -> Path:
    """The folder src of that commit. It is unpacked once, and keeps its compiled kernels."""
    folder = Path("results/releases", commit).resolve()
    if not (folder / "src").is_dir():
        folder.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=folder) as staging:
            archive = Path(staging, "src.zip")
            if git("archive", "--output", str(archive), commit, "src") is None:
                raise AuditError(f"this benchmark needs a git clone that holds commit {commit}")
            shutil.unpack_archive(archive, staging)
            Path(staging, "src").rename(folder / "src")
    return folder / "src"


def _call(library: Path, function: Callable[..., Any], arguments: Any, options: Any) -> Any:
    source = textwrap.dedent(inspect.getsource(function))
    environment = os.environ | dict.fromkeys(BLAS_THREADS, "1") | {"PYTHONPATH": str(library)}
    with TemporaryDirectory() as folder:
        script, exchange = Path(folder, "measured.py"), Path(folder, "exchange")
        script.write_text(_SCRIPT.format(source=source, name=function.__name__), encoding="utf-8")
        exchange.write_bytes(pickle.dumps((arguments, options)))
        if status := subprocess.call([sys.executable, script, exchange], env=environment):
            raise AuditError(f"{function.__name__} ended with status {status}, using {library}")
        return pickle.loads(exchange.read_bytes())
