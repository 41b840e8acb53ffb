"""`dynorc curvature`"""

import sys
from argparse import Namespace
from pathlib import Path

from dynorc.atomic import atomic_write, check_writable
from dynorc.cli.console import notice, tidy_interruption
from dynorc.cli.inputs import read_network, read_saved, refuse_overwriting
from dynorc.cli.summary import accuracy
from dynorc.cli.tables import write_curvature
from dynorc.curvature.result import Curvature
from dynorc.errors import DynorcError
from dynorc.storage.archive import is_archive

_SAVED = (".dynorc", ".npz")
_NOT_WRITTEN = (".gz", ".zip", ".xlsx", ".json", ".graphml", ".gml", ".gexf", ".tsv")


def run_curvature(arguments: Namespace) -> None:
    if arguments.out in (None, "-"):
        if sys.stdout is None:
            raise DynorcError("standard output is closed: give --out")
        write_curvature(sys.stdout.buffer, _curvature(arguments))
        return
    suffix = Path(arguments.out).suffix.lower()
    if suffix in _NOT_WRITTEN:
        raise DynorcError(f"--out writes CSV, or a saved result with .dynorc, not a {suffix} file")
    check_writable(arguments.out)
    refuse_overwriting(arguments.file, Path(arguments.out))
    curvature = _curvature(arguments)
    with tidy_interruption(), atomic_write(arguments.out) as stream:
        if suffix in _SAVED:
            curvature.save(stream)
        else:
            write_curvature(stream, curvature)


def _curvature(arguments: Namespace) -> Curvature:
    curvature = _saved_or_computed(arguments)
    if curvature.method == "sketch":
        notice(accuracy(curvature))
    return curvature


def _saved_or_computed(arguments: Namespace) -> Curvature:
    if is_archive(arguments.file):
        return read_saved(arguments, "seed")
    if arguments.method == "sinkhorn" and arguments.regularization is None:
        raise DynorcError("--method sinkhorn needs --regularization, such as 0.1")
    network, keywords = read_network(arguments)
    from dynorc.curvature.dynamical import edge_curvature  # slow, and needless for a refusal

    return edge_curvature(network, **keywords)
