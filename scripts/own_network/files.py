"""Check the user's files, and bring them into the results, where later jobs read them."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

from dynorc.errors import DynorcError
from dynorc.graph import Network
from dynorc.io.options import Options
from dynorc.io.reader import read
from scripts.common.job import Job, JobError
from scripts.common.raw import save_raw

_HOW = "The reader's options go in --config 'own_network={reading: {OPTION: VALUE}}'."


def own_copy_network(job: Job) -> None:
    path = _planned_file(job)
    with refusals(_HOW):
        print(f"Read {_read(path, job)[1]}.")
    job.outputs.network.write_bytes(path.read_bytes())


def own_copy_labels(job: Job) -> None:
    from dynorc.cli.node_files import read_label_texts

    column = job.params.label_column and str(job.params.label_column)
    with refusals("The column goes in --config 'own_network={label_column: COLUMN}'."):
        texts = read_label_texts(_planned_file(job), network_of(job).nodes, column)
    save_raw(job.outputs.labels, labels=pd.Series(texts, dtype=object).factorize()[0])


def network_of(job: Job) -> Network:
    """The network in the job's input `network`, read as its parameter `reading` says."""
    return _read(job.inputs.network, job)[0]


@contextmanager
def refusals(advice: str = "") -> Iterator[None]:
    """The library's refusals are the user's to mend, and so need no traceback."""
    try:
        yield
    except DynorcError as error:
        raise JobError(f"{error}. {advice}".strip()) from None


def _read(path: Path, job: Job) -> tuple[Network, str]:
    options = dict(job.params.reading)
    weight_as = options.pop("weight_as", None)
    reading = read(path, Options(**options))
    return reading.network(weight_as), reading.summary()


def _planned_file(job: Job) -> Path:
    path = Path(job.params.path)
    if hashlib.sha256(path.read_bytes()).hexdigest() != job.params.sha256:
        raise JobError(f"{path} changed after the run began: run again")
    return path
