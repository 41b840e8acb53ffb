"""Full matrices in files: their entries, and the sparse graphs that stand for them."""

from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np
from scipy import sparse

from dynorc.contexts import holding
from dynorc.errors import HELD_NOTICES, DynorcError
from dynorc.graph.distances import sign_of_distances
from dynorc.graph.network import FAR
from dynorc.graph.simplify import simplify
from dynorc.graph.table import EdgeTable, from_matrix
from dynorc.io.cells import split_table
from dynorc.io.guess.matrix import Matrix
from dynorc.io.guess.separator import guess_separator
from dynorc.io.numbers import MISSING, ZERO, is_number
from dynorc.io.options import Options

_LARGE = 300  # nodes


def list_matrix(found: Matrix) -> EdgeTable:
    lines = found.lines
    position = {name: at for at, name in enumerate(found.row_names)}
    targets = np.array([position[name] for name in found.column_names], np.int32)
    # A row may end early in a triangle or where empty cells mean 0, but not if zeros are written.
    short = [line for row, line in zip(found.rows, lines, strict=True) if len(row) < len(lines)]
    ragged = 0 < len(short) < len(lines) - 1 and not any("" in row for row in found.rows)
    if ragged and any(ZERO.fullmatch(cell) for row in found.rows for cell in row):
        raise DynorcError(f"line {short[0]} has fewer cells than the matrix has columns")
    ends, weights = [], list[str]()
    for source, row in enumerate(found.rows):
        kept = ~np.fromiter(map(ZERO.fullmatch, row), bool)
        for diagonal in np.flatnonzero(targets[: len(row)] == source):  # often a dash
            kept[diagonal] &= is_number(row[diagonal])
        ends.append(np.column_stack([np.full_like(targets, source), targets])[: len(row)][kept])
        weights += compress(row, kept.tolist())
    pairs = np.concatenate(ends)
    places = np.array(lines, np.int32)[pairs[:, 0]]
    return EdgeTable(tuple(position), pairs, {"weight": weights}, places, is_matrix=True)


def read_large_matrix(text: str, options: Options) -> EdgeTable | None:
    """A full square of plain numbers, as NumPy, pandas and R write it, or else None.

    NumPy parses 3,000 rows in half the time that their cells take as texts, and with 0.5 GB less.
    """
    if not (width := text.find("\n")) > _LARGE or not _LARGE < text.count("\n") < width:
        return None
    if options.header is not None:
        return None
    separator, lines = guess_separator(text, options.format, True), text.split("\n")
    if options.lists_edges() or options.decimal == "comma" or separator == ";":
        return None
    corner, names = lines[0].split(separator)[0], list[str]()
    named = not is_number(corner) and corner.lower() not in MISSING - {""}
    if not corner and lines[1].split(separator)[1:2] == [""]:
        return None  # a blank diagonal, with or without names

    def keep_name(cell: str) -> float:
        names.append(cell.strip())
        return 0

    try:
        top = split_table(lines[0], separator).rows
        layout: Any = {"delimiter": separator.strip(" ") or None, "encoding": None, "ndmin": 2}
        first: Any = {0: keep_name} if named else None
        values = np.loadtxt(lines[named:], comments=None, converters=first, quotechar='"', **layout)
        square = values[:, named:]
        np.fill_diagonal(square, np.nan_to_num(square.diagonal(), posinf=0, neginf=0))
        edges = from_matrix(square)
    except ValueError:  # the cells will show why
        return None
    if named and ([names] != [row[-len(names) :] for row in top] or len({*names}) < len(names)):
        return None
    nodes = tuple(names or map(str, edges.nodes))
    return replace(edges, nodes=nodes, lines=edges.pairs[:, 0] + 1 + named)


def sparsified(edges: EdgeTable, weight: str | None, options: Options) -> EdgeTable:
    """The edges that `sparsify` keeps. A pair that the file leaves out has similarity 0."""
    from dynorc.graph.sparsify import sparsify  # slow to import

    if weight is None or edges.settings.get("weight_as") in FAR:
        raise DynorcError("--sparsify needs similarities, but this has distances or no weights")
    edges = simplify(edges, weight, None, options.merge, signed=True)
    if sign := sign_of_distances(edges):
        edges.distance_sign = f"{sign}, but --sparsify takes only similarities"
    values, size = edges.columns["weight"], len(edges.nodes)
    half = sparse.coo_array((values, tuple(edges.pairs.T)), (size, size))
    square = half + half.T + sparse.identity(size) * values.max()  # as similarities have it
    with holding(HELD_NOTICES, edges.notes):
        graph = sparsify(square, None if options.sparsify is True else options.sparsify)
    kept = np.array(list(graph.edges(data="weight")))
    return replace(edges, pairs=kept[:, :2].astype(np.int32), columns={"weight": kept[:, 2]})
