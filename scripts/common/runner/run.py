"""Every job starts here: python -m scripts.common.runner.run MODULE[:FUNCTION] THREADS LOG < JOB

It seeds the job, sets its threads, lets its outputs appear only once they are whole, and leaves
its record. JOB is the JSON that rules/common.smk writes. The function has the rule's name, unless
another is given.
"""

import gc
import importlib
import json
import os
import shutil
import signal
import sys
import traceback
from collections.abc import Callable, Mapping
from copy import deepcopy
from pathlib import Path
from typing import Any

from scripts.common.conditions import job_seed, prepare_process
from scripts.common.downloads.sources import SOURCES, is_swapped
from scripts.common.job import Job, JobError, Named
from scripts.common.runner import fingerprint, record


def run(target: str, threads: int, description: dict[str, Any]) -> None:
    rule, inputs = description["rule"], description["inputs"]
    module, _, function = target.partition(":")
    function = function or rule
    started, sources = record.Start.now(), fingerprint.read_sources()
    name = record.job_name(rule, description["wildcards"])
    seeded = description["seed"] is not None
    seed = job_seed(description["seed"], description["seed_of"] or name) if seeded else 0
    # Beside the real outputs, since a rename is atomic only within one file system.
    staged = {
        path: Path(path).parent / f".partial-{name}.{os.getpid()}" / Path(path).name
        for path in _flat(description["outputs"])
    }
    folders = {partial.parent for partial in staged.values()}
    job = Job(
        inputs=_paths(inputs, Path),
        outputs=_paths(description["outputs"], staged.__getitem__),
        params=Named(deepcopy(description["params"]) | description["unrecorded"]),
        wildcards=Named(description["wildcards"]),
        seed=seed,
        threads=threads,
        preset=description["preset"],
        changed_settings=description["params"].get("changed_settings", ()),
    )
    facts = {
        "format": record.FORMAT,
        "rule": rule,
        "wildcards": description["wildcards"],
        "function": f"{module}.{function}",
        "preset": description["preset"],
        "params": description["params"],
        "config_seed": description["seed"],
        "seed": seed if seeded else None,
        **record.checkout_state(),
        "revision": description["revision"],
        "inputs": record.hashes(_flat(inputs)),
    }
    try:
        _check_downloads(facts["inputs"])
        for folder in folders:
            for left_by_a_kill in folder.parent.glob(f"{folder.stem}.*"):
                if left_by_a_kill.stem == folder.stem:
                    shutil.rmtree(left_by_a_kill, ignore_errors=True)
            folder.mkdir(parents=True)
        prepare_process(threads, seed)
        getattr(importlib.import_module(module), function)(job)
        # Otherwise the collector walks every loaded package again, here and as the process ends.
        gc.freeze()
        if missing := [path for path, partial in staged.items() if not partial.is_file()]:
            raise JobError(f"the job did not write {', '.join(missing)}")
        facts |= {
            "outputs": {path: record.sha256(partial) for path, partial in staged.items()},
            **record.circumstances(started, threads),
        }
        facts |= fingerprint.describe_code(sources, facts)
        record.write_json(facts, record.records_folder(description["preset"]) / f"{name}.json")
        for path, partial in staged.items():
            partial.replace(path)
    finally:
        for folder in folders:
            shutil.rmtree(folder, ignore_errors=True)


def _flat(files: Mapping[str, str | list[str]]) -> list[str]:
    return [path for item in files.values() for path in ([item] if isinstance(item, str) else item)]


def _paths(files: Mapping[str, str | list[str]], convert: Callable[[str], Path]) -> Named:
    return Named(
        (key, convert(item) if isinstance(item, str) else [convert(path) for path in item])
        for key, item in files.items()
    )


def _check_downloads(inputs: Mapping[str, str]) -> None:
    for path, sha256 in inputs.items():
        if is_swapped(path, sha256):
            raise JobError(
                f"{path} is not the data set that {SOURCES} lists. Delete it and run again."
            )


def main() -> int:
    target, threads, log = sys.argv[1:]
    description = json.load(sys.stdin)
    rule = description["rule"]
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with os.fdopen(os.dup(2), "w") as terminal, Path(log).open("wb") as log_file:
        for stream in (1, 2):
            os.dup2(log_file.fileno(), stream)
        try:
            run(target, int(threads), description)
        except KeyboardInterrupt:
            return 130
        except Exception as error:
            traceback.print_exc()
            cause = str(error)
            if not isinstance(error, JobError):
                cause = f"{type(error).__name__}: {error} (traceback in {log})"
            print(f"\nError in {rule}: {cause}\n", file=terminal)
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
