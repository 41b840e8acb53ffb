"""The result of `batch_curvature`."""

from collections.abc import Hashable, Iterator
from numbers import Integral
from typing import TYPE_CHECKING, BinaryIO

import numpy as np

from dynorc.atomic import PathLike
from dynorc.curvature.result import Curvature, name_array, value_frame
from dynorc.graph.table import number_nodes
from dynorc.memory import require_memory
from dynorc.messages import counted
from dynorc.storage.archive import write_archive
from dynorc.storage.results import pack_batch, pack_curvature

if TYPE_CHECKING:
    import pandas as pd


class Batch:
    """The curvatures of several graphs.

    `batch[key]` is one graph's `Curvature`, by its key in a dict or by its position. A loop gives
    each `Curvature` in order, and `batch.keys` lists their keys.

    Examples:
        >>> import dynorc
        >>> batch = dynorc.batch_curvature({"pair": [(0, 1)], "path": [(0, 1), (1, 2)]}, [1])
        >>> batch["path"].edges, batch.keys, [len(curvature.edges) for curvature in batch]
        ([(0, 1), (1, 2)], ('pair', 'path'), [1, 2])
    """

    def __init__(self, curvatures: dict[Hashable, Curvature]) -> None:
        self._curvatures, self.keys = curvatures, tuple(curvatures)
        # Among keys such as years, a missing one must not be taken for a position.
        self._by_position = self.keys == tuple(range(len(self))) or not any(
            isinstance(key, Integral) for key in self.keys
        )

    def __getitem__(self, key: Hashable) -> Curvature:
        if isinstance(key, Integral) and self._by_position:
            key = self.keys[int(key)]
        return self._curvatures[key]

    def __contains__(self, key: Hashable) -> bool:
        return key in self._curvatures

    def __iter__(self) -> Iterator[Curvature]:
        return iter(self._curvatures.values())

    def __len__(self) -> int:
        return len(self.keys)

    def __repr__(self) -> str:
        estimated = ", estimated by sketch" * any(each.method == "sketch" for each in self)
        return f"<Batch of the curvatures of {counted(len(self), 'graph')}{estimated}>"

    def to_frame(self) -> "pd.DataFrame":
        """One row per graph, time and edge: graph, source, target, time, kappa and error.

        Examples:
            >>> import dynorc
            >>> dynorc.batch_curvature([[("a", "b")], [("a", "c")]], [1]).to_frame().round(3)
               graph source target  time  kappa  error
            0      0      a      b   1.0  0.865    0.0
            1      1      a      c   1.0  0.865    0.0
        """
        frame = value_frame(list(self))
        frame.insert(0, "graph", name_array(self.keys).repeat([each.kappa.size for each in self]))
        return frame

    def aligned(self) -> "pd.DataFrame":
        """A table with the rows (graph, time) and the columns (source, target), by node names.

        A pair has one column whichever end comes first, and is NaN in a graph that lacks it.

        Examples:
            >>> import dynorc
            >>> graphs = {"before": [("a", "b")], "after": [("b", "a"), ("b", "c")]}
            >>> dynorc.batch_curvature(graphs, [1]).aligned().round(2)
            source          a     b
            target          b     c
            graph  time
            before 1.0   0.86   NaN
            after  1.0   0.63  0.63
        """
        import pandas as pd

        nodes, pairs = number_nodes(*zip(*(x for each in self for x in each.edges), strict=True))
        column, _ = pd.factorize(pairs.min(axis=1) * np.int64(len(nodes)) + pairs.max(axis=1))
        ends = name_array(nodes)[pairs[np.unique(column, return_index=True)[1]]]
        times = np.concatenate([each.times for each in self])
        what = f"a table of {len(times):,} rows x {len(ends):,} pairs"
        require_memory(8 * len(times) * len(ends), what, "use to_frame, if few pairs are shared")
        values, row = np.full((len(times), len(ends)), np.nan), 0
        for each in self:
            values[row : row + len(each.times), column[: len(each.pairs)]] = each.kappa
            row, column = row + len(each.times), column[len(each.pairs) :]
        graphs = name_array(self.keys).repeat([len(each.times) for each in self])
        index = pd.MultiIndex.from_arrays([graphs, times], names=["graph", "time"])
        columns = pd.MultiIndex.from_arrays(list(ends.T), names=["source", "target"])
        return pd.DataFrame(values, index, columns, copy=False)

    def save(self, path: PathLike | BinaryIO) -> None:
        """Store the values, the settings and the graphs in one file, for `dynorc.load`.

        Examples:
            >>> import dynorc
            >>> dynorc.batch_curvature({"pair": [("a", "b")]}, [1]).save("batch.dynorc")
            >>> dynorc.load("batch.dynorc")["pair"].edges
            [('a', 'b')]
        """
        packed = {key: pack_curvature(each) for key, each in self._curvatures.items()}
        write_archive(path, "batch", pack_batch(packed))
