"""Read a network file in any known format."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np

from dynorc.atomic import PathLike
from dynorc.errors import DynorcError, warn
from dynorc.graph.table import EdgeTable
from dynorc.io.assemble import REPEATS, Reading, assemble
from dynorc.io.gml import read_gml
from dynorc.io.guess import content
from dynorc.io.markup import read_gexf, read_graphml
from dynorc.io.matrix_market import read_matrix_market
from dynorc.io.options import AUTO, Options
from dynorc.io.pajek import read_pajek
from dynorc.io.source import decode, read_bytes
from dynorc.io.tables import read_text_table
from dynorc.io.workbook import read_workbook

if TYPE_CHECKING:
    import networkx as nx

_READERS: dict[str | None, Callable[[str], EdgeTable]] = {
    "gexf": read_gexf,
    "gml": read_gml,
    "graphml": read_graphml,
    "mtx": read_matrix_market,
    "pajek": read_pajek,
}


def read_graph(
    path: PathLike,
    *,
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
    """Read an edge list, an adjacency matrix, or a GML, GraphML, GEXF, Pajek or Matrix Market file.

    Whatever is skipped, dropped or merged is reported in one `DynorcWarning`. An ambiguous file
    raises a `DynorcError` that names the line and the option that settles it.

    Args:
        path: a text file or an xlsx workbook, plain or gzipped.
        weight: the column of weights, by name or number. "auto" takes the one called weight, or
            else the only column of numbers. None ignores weights.
        length: a column that gives the edges' lengths separately.
        merge: "sum", "mean" or "max" combines the weights of repeated or reversed edges.
        format: "edgelist", "matrix", "csv", "tsv", "spaces", "xlsx", "gml", "graphml", "gexf",
            "pajek" or "mtx". None tells it from the content.
        header: whether the first row of a table names its columns. None guesses.
        sheet: the name of a workbook's sheet.
        encoding: such as "shift-jis". None tries Unicode, then Windows-1252.
        decimal: the decimal mark, "point" or "comma".
        directed: whether to keep the edges' directions, in a `DiGraph`.

    Returns:
        A graph whose nodes are strings, as typed. The chosen columns are the edge
        attributes `weight` and `length`, and `graph.graph["summary"]` says what was read.
    """
    weight_name, length_name = (None if name is None else str(name) for name in (weight, length))
    reading = read(
        path,
        Options(
            weight_name, length_name, merge, format, header, sheet, encoding, decimal, directed
        ),
    )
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
            return assemble(_list_edges(read_bytes(path), options), options)
    except DynorcError as error:
        raise DynorcError(f"{path}: {error}") from None


def _list_edges(data: bytes, options: Options) -> EdgeTable:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise DynorcError("this is an old or a locked Excel workbook: save it as xlsx or CSV")
    if data.startswith(b"PK") and b"dynorc.json" in data[:64]:
        raise DynorcError("this is a saved result, not a network file: open it with dynorc.load")
    if data.startswith(b"PK\x03\x04") or options.format == "xlsx":
        return read_workbook(data, options)
    notes: list[str] = []
    text = decode(data, options.encoding, notes)
    reader = _READERS.get(options.format or content.file_format(text))
    edges = reader(text) if reader else read_text_table(text, options)
    edges.notes += notes
    return edges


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
