"""Read a network file in any known format."""

import sys
from contextlib import ExitStack
from typing import TYPE_CHECKING

import numpy as np

from dynorc.atomic import PathLike
from dynorc.contexts import collector_paused
from dynorc.errors import DynorcError, warn
from dynorc.graph.distances import names_distances
from dynorc.graph.table import EdgeTable
from dynorc.io.arrays import read_array
from dynorc.io.assemble import Reading, assemble
from dynorc.io.gml import read_gml
from dynorc.io.guess import formats
from dynorc.io.guess.titles import named_ends
from dynorc.io.markup import declared_encoding, read_gexf, read_graphml
from dynorc.io.matrix_market import read_matrix_market
from dynorc.io.options import AUTO, Options, end_options
from dynorc.io.pajek import read_pajek
from dynorc.io.sif import read_sif
from dynorc.io.source import decode, read_bytes, zip_members
from dynorc.io.tables import read_table, read_text_table
from dynorc.io.workbook import read_workbook
from dynorc.messages import about

if TYPE_CHECKING:
    import networkx as nx

_READERS = {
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
        target: the column that holds its second end. In Cytoscape's table, the same column.
        weight: the column of weights, by name or number. "auto" takes the one called weight, or
            else the only column of numbers. None ignores weights.
        length: a column that gives the edges' lengths separately.
        merge: "sum", "mean" or "max" combines the weights of repeated or reversed edges.
        format: "edgelist", "matrix", "csv", "tsv", "spaces", "xlsx", "gml", "graphml", "gexf",
            "pajek", "mtx" or "sif". None tells it from the content.
        header: whether the first row of a table names its columns. None guesses.
        sheet: the name of a workbook's sheet, or of one among several saved arrays.
        encoding: such as "shift-jis". None reads UTF-8, Windows-1252 or marked Unicode.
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
    source, target, weight, length = (
        x if x is None else str(x) for x in (source, target, weight, length)
    )
    layout = format, header, sheet, encoding, decimal
    reading = read(path, Options(source, target, weight, length, merge, *layout, directed))
    table = reading.table
    columns = {name: values.tolist() for name, values in table.columns.items()}
    for attribute, alias in (("weight", weight), ("length", length)):
        if alias not in (None, AUTO, "weight", "length"):
            columns[str(alias)] = columns[attribute]
    import networkx as nx

    graph = (nx.DiGraph if table.directed else nx.Graph)(summary=reading.summary())
    if names_distances(table.weight_title):
        graph.graph["weight_title"] = table.weight_title  # or they would pass for similarities
    graph.add_nodes_from(table.nodes)
    rows = zip(*np.array(table.nodes, object)[table.pairs.T], *columns.values(), strict=True)
    with collector_paused():
        graph.add_edges_from((u, v, dict(zip(columns, row, strict=True))) for u, v, *row in rows)
    if table.notes or reading.weight_column == "value" != weight:
        warn(f"read {path}: {reading.summary()}")
    return graph


def read(path: PathLike, options: Options) -> Reading:
    """Like `read_graph`, but leaves the reporting to the caller."""
    return read_all(path, options)[""]


def read_all(path: PathLike, options: Options) -> dict[str, Reading]:
    """The graph for each value of the column `options.by`, or else the only one, under ""."""
    notes: list[str] = []
    with about(path), collector_paused(), ExitStack() as refusals:
        edges = _list_edges(path, options, notes, refusals)
        edges.notes += notes
        readings = assemble(edges, options)
    del edges
    if arrow := sys.modules.get("pyarrow"):  # it would keep several times the file's size
        arrow.default_memory_pool().release_unused()
    return readings


def _list_edges(
    path: PathLike, options: Options, notes: list[str], refusals: ExitStack
) -> EdgeTable:
    data = read_bytes(path)
    members = zip_members(data)
    if any(name.startswith("xl/") for name in members) or options.format == "xlsx":
        return read_table(read_workbook(data, options.sheet, notes, named_ends), options)
    if "dynorc.json" in members:
        raise DynorcError("this is a saved result, not a network file: open it with dynorc.load")
    if data.startswith((b"\x93NUMPY", b"MATLAB 5")) or any(x.endswith(".npy") for x in members):
        edges = read_array(data, options.sheet)
    elif members:
        raise DynorcError("this ZIP archive is no xlsx workbook: unpack it, or save it as CSV")
    else:
        text = decode(data, options.encoding or declared_encoding(data), notes)
        del data
        found = options.format or formats.text_format(text, str(path), options.lists_edges())
        if found not in _READERS:
            refusals.enter_context(formats.blaming_no_table(text[:100_000]))
            return read_text_table(text, options)
        edges = _READERS[found](text)
    if options.source is not None:
        raise DynorcError(f"{end_options()} choose a table's columns, and do not apply here")
    return edges
