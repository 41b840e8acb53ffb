"""Read a network file in any known format."""

import gc
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np

from dynorc.atomic import PathLike
from dynorc.errors import DynorcError, warn
from dynorc.graph.table import EdgeTable
from dynorc.io.arrays import read_array
from dynorc.io.assemble import REPEATS, Reading, assemble
from dynorc.io.gml import read_gml
from dynorc.io.guess import formats
from dynorc.io.markup import read_gexf, read_graphml
from dynorc.io.matrix_market import read_matrix_market
from dynorc.io.options import AUTO, Options
from dynorc.io.pajek import read_pajek
from dynorc.io.sif import read_sif
from dynorc.io.source import decode, read_bytes, zip_members
from dynorc.io.tables import read_text_table
from dynorc.io.workbook import read_workbook
from dynorc.messages import option

if TYPE_CHECKING:
    import networkx as nx

_READERS: dict[str | None, Callable[[str], EdgeTable]] = {
    "gexf": read_gexf,
    "gml": read_gml,
    "graphml": read_graphml,
    "mtx": read_matrix_market,
    "pajek": read_pajek,
    "sif": read_sif,
}


def read_graph(
    path: PathLike,
    *,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | None = AUTO,
    length: str | int | None = None,
    merge: str | None = None,
    format: str | None = None,
    header: bool | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    directed: bool = False,
) -> "nx.Graph":
    """Read an edge list, an adjacency matrix, or a network in one of the usual formats.

    Those are GML, GraphML, GEXF, Pajek, Matrix Market and SIF, and arrays saved by NumPy, SciPy
    or MATLAB. The format is told from the content.

    Whatever is skipped, dropped or merged is reported in one `DynorcWarning`. An ambiguous file
    raises a `DynorcError` that names the line and the option that settles it.

    Args:
        path: a text file, an xlsx workbook or a saved array, plain or gzipped.
        source: the column that holds each edge's first end, by name or by number from 1. None
            takes the columns named like ends, or else the first two.
        target: the column that holds its second end.
        weight: the column of weights, by name or number. "auto" takes the one called weight, or
            else the only column of numbers. None ignores weights.
        length: a column that gives the edges' lengths separately.
        merge: "sum", "mean" or "max" combines the weights of repeated or reversed edges.
        format: "edgelist", "matrix", "csv", "tsv", "spaces", "xlsx", "gml", "graphml", "gexf",
            "pajek", "mtx" or "sif". None tells it from the content.
        header: whether the first row of a table names its columns. None guesses.
        sheet: the name of a workbook's sheet, or of one among several saved arrays.
        encoding: such as "shift-jis". None tries Unicode, then Windows-1252.
        decimal: the decimal mark, "point" or "comma".
        directed: whether to keep the edges' directions, in a `DiGraph`.

    Returns:
        A graph whose nodes are strings, as typed. The chosen columns are the edge
        attributes `weight` and `length`, and `graph.graph["summary"]` says what was read.

    Examples:
        >>> import dynorc, pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "screen.csv")
        ...     _ = path.write_text("plate,bait,prey,weight\\n1,a,b,0.5\\n1,b,c,2\\n")
        ...     graph = dynorc.read_graph(path, source="bait", target="prey")
        >>> list(graph.edges(data="weight"))
        [('a', 'b', 0.5), ('b', 'c', 2.0)]
    """
    columns_named = {"weight": weight, "length": length, "source": source, "target": target}
    texts: dict[str, Any] = {key: x if x is None else str(x) for key, x in columns_named.items()}
    options = Options(
        **texts,
        merge=merge,
        format=format,
        header=header,
        sheet=sheet,
        encoding=encoding,
        decimal=decimal,
        directed=directed,
    )
    reading = read(path, options)
    columns = dict(reading.table.columns)
    for attribute, alias in (("weight", weight), ("length", length)):
        if isinstance(alias, str) and alias not in (AUTO, "weight", "length"):
            columns[alias] = columns[attribute]
    graph = _to_networkx(reading.table, columns)
    graph.graph["summary"] = reading.summary()
    if reading.table.notes or (
        weight == AUTO and (reading.weight_column or "weight").lower() not in ("weight", REPEATS)
    ):
        warn(f"read {path}: {reading.summary()}")
    return graph


def read(path: PathLike, options: Options) -> Reading:
    """Like `read_graph`, but leaves the reporting to the caller."""
    try:
        with _collector_paused():
            return assemble(_list_edges(path, options), options)
    except DynorcError as error:
        raise DynorcError(f"{path}: {error}") from None


def _list_edges(path: PathLike, options: Options) -> EdgeTable:
    data = read_bytes(path)
    formats.refuse_binary(data)
    members = zip_members(data)
    if any(name.startswith("xl/") for name in members) or options.format == "xlsx":
        return read_workbook(data, options)
    if data.startswith((b"\x93NUMPY", b"MATLAB 5")) or any(x.endswith(".npy") for x in members):
        _refuse_ends(options, "a saved array")
        return read_array(data, options)
    if members:
        raise DynorcError(
            "this ZIP archive is not an xlsx workbook: unpack it, or save it as xlsx or CSV"
        )
    notes: list[str] = []
    text = decode(data, options.encoding, notes)
    del data
    found = options.format or formats.text_format(text, os.fspath(path))
    if found == "sif" and not options.format and options.source is not None:
        found = None
    if reader := _READERS.get(found):
        _refuse_ends(options, f"the format {found}")
    edges = reader(text) if reader else read_text_table(text, options)
    edges.notes += notes
    return edges


def _refuse_ends(options: Options, what: str) -> None:
    if options.source is not None:
        raise DynorcError(
            f"{option('source')} and {option('target')} choose among the columns of an edge list, "
            f"and do not apply to {what}"
        )


def _to_networkx(table: EdgeTable, columns: dict[str, Any]) -> "nx.Graph":
    import networkx as nx

    graph = nx.DiGraph() if table.directed else nx.Graph()
    graph.add_nodes_from(table.nodes)
    ends = np.array(table.nodes, object)[table.pairs.T]
    with _collector_paused():
        columns = {name: values.tolist() for name, values in columns.items()}
        graph.add_edges_from(
            (source, target, dict(zip(columns, row, strict=True)))
            for source, target, *row in zip(*ends, *columns.values(), strict=True)
        )
    return graph


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Searching millions of new rows for cycles would make reading slower than linear."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
