"""The JSON record that each job leaves. It names no user, host or absolute path."""

import hashlib
import json
import platform
import re
import resource
import subprocess
import sys
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

FORMAT = 2
Record = dict[str, Any]
# Results say nothing about the code, so publishing does not make the tree unclean.
_SOURCE_ONLY = (".", ":!results", ":!figures")


class Start(NamedTuple):
    date: datetime
    clock: float

    @classmethod
    def now(cls) -> "Start":
        return cls(datetime.now(UTC), time.perf_counter())


def sha256(path: str | Path) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def hashes(paths: Iterable[str]) -> dict[str, str]:
    return {path: sha256(path) for path in paths}


def job_name(rule: str, wildcards: Mapping[str, str]) -> str:
    """A job's identity, fit for a file name."""
    pairs = (f"{key}={quote(value, safe='')}" for key, value in sorted(wildcards.items()))
    return ",".join((rule, *pairs))


def records_folder(preset: str | None) -> Path:
    """Downloads belong to no preset."""
    return Path("results", preset or "downloads", "records")


def git(*arguments: str) -> str | None:
    """What git prints; None where there is no git or no repository."""
    if not Path(".git").exists():
        return None
    try:
        command = ["git", "--no-optional-locks", *arguments]
        return subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout
    except (OSError, subprocess.CalledProcessError):
        return None


def checkout_state() -> dict[str, Any]:
    commit = git("rev-parse", "HEAD")
    changes = git("status", "--porcelain", "--", *_SOURCE_ONLY)
    return {"commit": commit and commit.strip(), "clean": commit is not None and changes == ""}


def circumstances(start: Start, threads: int) -> dict[str, Any]:
    """With which packages and on what machine the work since `start` ran, and what it cost."""
    return {
        "packages": loaded_packages(),
        "platform": f"{platform.system()} {platform.machine()}",
        "processor": processor_model(),
        "threads": threads,
        "started": start.date.isoformat(timespec="milliseconds"),
        "seconds": round(time.perf_counter() - start.clock, 3),
        **resources_used(),
    }


def processor_model() -> str:
    with suppress(OSError, subprocess.CalledProcessError):
        if sys.platform == "darwin":
            command = ["sysctl", "-n", "machdep.cpu.brand_string"]
            return subprocess.check_output(command, encoding="utf-8").strip()
        listing = Path("/proc/cpuinfo").read_text(encoding="utf-8", errors="replace")
        if model := re.search(r"^model name\s*: *(.+)", listing, re.M):
            return model[1].strip()
    return platform.machine()


def loaded_packages() -> dict[str, str]:
    """The versions of Python and of the installed packages that this process has imported."""
    loaded = {name.partition(".")[0] for name in sys.modules}
    versions = {}
    for package in metadata.distributions():
        # Far quicker than metadata.packages_distributions, which takes a second.
        files = (package.read_text("RECORD") or "").splitlines()
        tops = {line.partition("/")[0].partition(".py,")[0] for line in files}
        if (tops & loaded) - {"scripts"}:
            versions[package.name] = package.version
    return {"python": platform.python_version(), **dict(sorted(versions.items()))}


def resources_used() -> dict[str, float]:
    """Processor time and peak memory so far, child processes included."""
    usages = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
    return {
        "cpu_seconds": round(sum(usage.ru_utime + usage.ru_stime for usage in usages), 2),
        "peak_memory_mb": round(max(usage.ru_maxrss for usage in usages) / per_megabyte),
    }


def write_json(content: Any, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_text(json.dumps(content, indent=1) + "\n", encoding="utf-8")
    partial.replace(path)
