"""`dynorc curvature`"""

import sys
from argparse import Namespace
from pathlib import Path
from typing import Any, BinaryIO

import dynorc
from dynorc.atomic import atomic_write, check_writable
from dynorc.cli.console import notice, tidy_interruption
from dynorc.cli.inputs import keywords, read_networks, read_saved
from dynorc.cli.ownership import refuse_foreign_file, refuse_input
from dynorc.cli.tables import Names, kappa_format, name_texts, write_lines
from dynorc.curvature.batch_result import Batch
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
        write_curvature(sys.stdout.buffer, _result(arguments), arguments.raw_names)
        return
    suffix = Path(arguments.out).suffix.lower()
    if suffix in _NOT_WRITTEN:
        raise DynorcError(f"--out writes CSV, or a saved result with .dynorc, not a {suffix} file")
    _check_file(arguments)
    result = _result(arguments)
    _check_file(arguments)  # hours may have passed
    with tidy_interruption(), atomic_write(arguments.out) as stream:
        if suffix in _SAVED:
            result.save(stream)
        else:
            write_curvature(stream, result, arguments.raw_names)


def write_curvature(stream: BinaryIO, result: Any, raw_names: bool = False) -> None:
    """A `Curvature`, or a `Batch` with each graph's key in a first column."""
    batch, names = isinstance(result, Batch), Names(raw_names)
    stream.write(b"graph," * batch + b"source,target,time,kappa,error\n")
    keys = names.cells(name_texts(result.keys)) + "," if batch else [""]
    for key, curvature in zip(keys, result if batch else [result], strict=True):
        ends = names.cells(name_texts(curvature.nodes))[curvature.pairs.T]
        number = kappa_format(curvature)
        rounding = 0 if number == "%r" else 1e-9  # the bound must hold after rounding too
        for row, time in enumerate(curvature.times.tolist()):
            template = f"{key.replace('%', '%%')}%s,%s,{time},{number},{number}\n"
            values = curvature.kappa[row], curvature.error[row] + rounding
            write_lines(stream, template, *ends, *values)
    names.report()


def _check_file(arguments: Namespace) -> None:
    check_writable(arguments.out)
    for path in [arguments.file, *arguments.more]:
        refuse_input(path, Path(arguments.out))
    if not arguments.force:
        refuse_foreign_file(Path(arguments.out))


def _result(arguments: Namespace) -> Any:
    if arguments.method == "sinkhorn" and arguments.regularization is None:
        raise DynorcError("--method sinkhorn needs --regularization, such as 0.1")
    if is_archive(arguments.file) and not arguments.more:
        result = read_saved(arguments, "seed")
    elif "" in (networks := read_networks(arguments)):
        result = dynorc.edge_curvature(networks[""], **keywords(arguments))
    else:
        result = dynorc.batch_curvature(networks, **keywords(arguments))
    if isinstance(result, Batch) and next(iter(result)).method == "sketch":
        notice("The curvatures are estimates (sketch).")
    elif isinstance(result, Curvature) and result.method == "sketch":
        notice(accuracy(result))
    return result
