"""`dynorc curvature`"""

import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

import dynorc
from dynorc.atomic import atomic_write, check_writable
from dynorc.cli.console import notice, tidy_interruption
from dynorc.cli.inputs import keywords, read_networks, read_saved
from dynorc.cli.lines import BLOCK, write_lines
from dynorc.cli.ownership import refuse_foreign_file, refuse_input
from dynorc.cli.tables import Names, kappa_format
from dynorc.curvature.batch_result import Batch
from dynorc.curvature.result import Curvature
from dynorc.errors import DynorcError
from dynorc.explore.wording import accuracy
from dynorc.messages import name_texts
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
    graphs: list[Curvature] = list(result) if batch else [result]
    keys = names.cells(name_texts(result.keys) if batch else [""])
    nodes = names.cells(text for graph in graphs for text in name_texts(graph.nodes))
    first_nodes = np.cumsum([0, *(len(graph.nodes) for graph in graphs)])
    number = kappa_format(graphs[0])
    rounding = 0 if number == "%r" else 1e-9  # the bound must hold after rounding too
    stream.write(b"graph," * batch + b"source,target,time,kappa,error\n")
    for block in _blocks(graphs):
        sizes = [len(graphs[at].pairs) for at, _ in block]
        graph = np.repeat([at for at, _ in block], sizes)
        ends = np.concatenate([graphs[at].pairs for at, _ in block]).T + first_nodes[graph]
        time = np.repeat([graphs[at].times[row] for at, row in block], sizes)
        kappa = np.concatenate([graphs[at].kappa[row] for at, row in block])
        error = np.concatenate([graphs[at].error[row] for at, row in block]) + rounding
        template = f"%s{',' * batch}%s,%s,%r,{number},%r\n"
        write_lines(
            stream, template, keys[graph], nodes[ends[0]], nodes[ends[1]], time, kappa, error
        )
    names.report()


def _blocks(graphs: list[Curvature]) -> Iterator[list[tuple[int, int]]]:
    """Each graph at each of its times. Small ones are written many at once."""
    block, size = [], 0
    for at, graph in enumerate(graphs):
        for row in range(len(graph.times)):
            block.append((at, row))
            if (size := size + len(graph.pairs)) >= BLOCK:
                yield block
                block, size = [], 0
    if block:
        yield block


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
