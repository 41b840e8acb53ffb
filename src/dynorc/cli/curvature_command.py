"""`dynorc curvature`"""

import sys
from argparse import Namespace
from pathlib import Path
from typing import BinaryIO

from dynorc.atomic import atomic_write, check_writable
from dynorc.cli.console import notice, tidy_interruption
from dynorc.cli.inputs import read_network, read_saved, refuse_overwriting
from dynorc.cli.lines import write_lines
from dynorc.cli.tables import kappa_format, name_cells
from dynorc.curvature.result import Curvature
from dynorc.errors import DynorcError
from dynorc.explore.findings import accuracy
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


def write_curvature(stream: BinaryIO, curvature: Curvature) -> None:
    stream.write(b"source,target,time,kappa,error\n")
    ends, number = name_cells(curvature.nodes)[curvature.pairs.T], kappa_format(curvature)
    rounding = 0 if number == "%r" else 1e-9  # the bound must hold after rounding too
    for row, time in enumerate(curvature.times.tolist()):
        values = curvature.kappa[row], curvature.error[row] + rounding
        write_lines(stream, f"%s,%s,{time!r},{number},{number}\n", *ends, *values)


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
