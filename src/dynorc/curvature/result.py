"""The result of a curvature computation."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from dynorc.atomic import PathLike
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Indices, Network
from dynorc.graph.pairs import find_pairs, resolve_pairs
from dynorc.storage.archive import write_archive
from dynorc.storage.results import pack_curvature

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Curvature:
    """Curvatures of pairs of nodes at several times.

    Attributes:
        kappa: The curvatures, as times x pairs.
        error: For each of them, a true bound on its distance from the exact value. It is
            infinite where the method has no bound.
        typical_error: None, unless `kappa` is the sketch's estimate. It then holds, for each time,
            the median error in log(1 - kappa) on a sample of exact values, or NaN where no sample
            was affordable. The quick sketch of an automatic scan takes none.
        times: The diffusion times, in the order given and in `time_unit`.
        time_unit: "raw" or "gap".
        pairs: The two ends of each column of `kappa`, as positions in `nodes`.
        method: "exact", "sketch", "trimmed" or "sinkhorn".
        spectral_gap: NaN if it is not resolved, or was not needed on a large graph or by a quick
            sketch.

    Examples:
        >>> import dynorc
        >>> curvature = dynorc.edge_curvature([("a", "b"), ("b", "c")], times=[1, 2])
        >>> curvature.kappa.shape, curvature.nodes, curvature.method
        ((2, 2), ('a', 'b', 'c'), 'exact')
    """

    network: Network
    pairs: Indices
    times: Floats
    kappa: Floats
    error: Floats
    time_unit: str
    spectral_gap: float
    method: str
    options: dict[str, Any]  # of the method
    typical_error: Floats | None = None
    sketched_separation: Floats | None = None  # of each pair, if a sketch was asked to keep it

    @property
    def nodes(self) -> tuple[Hashable, ...]:
        """The names of the nodes, in the graph's order."""
        return self.network.nodes

    @cached_property
    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """The pairs of nodes, by the user's own names."""
        return self.network.named(self.pairs)

    @cached_property
    def transport_cost(self) -> Floats:
        """The transport distance W1 = (1 - kappa) d, as times x pairs, in units of length.

        On a weighted graph, compare edges by this and not by `kappa`, which divides by the
        distance d and so is lowest on the shortest edges, wherever they lie.

        Examples:
            >>> import dynorc
            >>> curvature = dynorc.edge_curvature([("a", "b", 4.0)], times=[0])
            >>> curvature.transport_cost
            array([[0.25]])
        """
        return (1 - self.kappa) * self.distances

    @cached_property
    def distances(self) -> Floats:
        # The shortest-path distance d of each pair.
        from dynorc.curvature.sketch.distances import edge_distances, pair_distances

        network = self.network
        # The sketch divided by distances from searches of limited size, the others by true ones.
        limited = self.method == "sketch" or network.length.max() <= 2 * network.length.min()
        if limited and (self.pairs is network.edges or np.array_equal(self.pairs, network.edges)):
            return edge_distances(network)
        return pair_distances(network, self.pairs)

    @cached_property
    def raw_times(self) -> Floats:
        with np.errstate(over="ignore"):
            raw = self.times / (self.spectral_gap if self.time_unit == "gap" else 1)
        return np.minimum(raw, np.finfo(float).max)

    def __repr__(self) -> str:
        size = f"{len(self.pairs)} edges at {len(self.times)} {self.time_unit} times"
        return f"<Curvature of {size}{', estimated by sketch' * (self.method == 'sketch')}>"

    def lookup(self, pairs: Iterable[tuple[Hashable, Hashable]]) -> Floats:
        """The curvatures of these pairs of nodes, as times x pairs, whichever end comes first.

        Use it to line up two results, or to follow another library's order of edges.

        Raises:
            DynorcError: If a pair was not computed.

        Examples:
            >>> import dynorc
            >>> curvature = dynorc.edge_curvature([("a", "b"), ("b", "c")], times=[1])
            >>> curvature.lookup([("c", "b"), ("a", "b")]).round(3)
            array([[0.632, 0.632]])
        """
        if not isinstance(pairs, Iterable) or isinstance(pairs, str):
            raise DynorcError(f"pairs must be a list of pairs of nodes, not {pairs!r}")
        if hasattr(pairs, "itertuples"):  # a DataFrame would give its column names
            pairs = pairs.itertuples(index=False)
        listed = pairs.tolist() if hasattr(pairs, "tolist") else list(pairs)
        if not listed:
            return np.empty((len(self.times), 0))
        wanted = resolve_pairs(self.network, listed)
        columns = find_pairs(wanted, self.pairs)
        if len(missing := wanted[columns < 0]):
            source, target = self.network.named(missing[:1])[0]
            raise DynorcError(
                f"{len(missing):,} of the pairs, such as {source!r}-{target!r}, were not computed: "
                "look up edges of this graph, or name other pairs with edges= in edge_curvature"
            )
        return self.kappa[:, columns]

    def to_frame(self) -> "pd.DataFrame":
        """One row per time and edge, with the columns source, target, time, kappa and error.

        Examples:
            >>> import dynorc
            >>> curvature = dynorc.edge_curvature([("a", "b"), ("b", "c")], times=[1])
            >>> curvature.to_frame().round(3)
              source target  time  kappa  error
            0      a      b   1.0  0.632    0.0
            1      b      c   1.0  0.632    0.0
        """
        return value_frame([self])

    def to_networkx(self, time: float) -> "nx.Graph":
        """The graph, with `kappa` and `error` at one of the computed times on its edges.

        Pairs that are not edges of the graph are left out.

        Examples:
            >>> import dynorc
            >>> curvature = dynorc.edge_curvature([("a", "b"), ("b", "c")], times=[1])
            >>> round(curvature.to_networkx(1).edges["a", "b"]["kappa"], 3)
            0.632
        """
        import networkx as nx

        network, row = self.network, time_index(self.times, time)
        graph = nx.Graph(time=float(self.times[row]), time_unit=self.time_unit)
        graph.add_nodes_from(network.nodes)
        graph.add_edges_from(edges := network.named(network.edges))
        for role in ("length", "weight"):  # under the names that the user gave
            if (name := getattr(network.weighting, role)) is not None:
                given = zip(edges, getattr(network, role).tolist(), strict=True)
                nx.set_edge_attributes(graph, dict(given), name)
        values = zip(self.edges, self.kappa[row].tolist(), self.error[row].tolist(), strict=True)
        for pair, kappa, error in values:
            if graph.has_edge(*pair):
                graph.edges[pair].update(kappa=kappa, error=error)
        return graph

    def node_curvature(self) -> "pd.DataFrame":
        """The mean curvature of each node's edges, as times x nodes; NaN for a node with none.

        If only some pairs were computed, the mean is over those.

        Examples:
            >>> import dynorc, networkx as nx
            >>> curvature = dynorc.edge_curvature(nx.barbell_graph(5, 0), times=[1])
            >>> curvature.node_curvature().loc[1].nsmallest(2).index.sort_values().tolist()
            [4, 5]
        """
        import pandas as pd

        nodes, ends = self.nodes, self.pairs.ravel()
        incidence = sparse.csr_array(
            (np.ones(len(ends)), (np.arange(len(ends)) // 2, ends)),
            shape=(len(self.pairs), len(nodes)),
        )
        with np.errstate(invalid="ignore"):
            means = (self.kappa @ incidence) / np.bincount(ends, minlength=len(nodes))
        names = name_array(nodes)
        return pd.DataFrame(
            means,
            index=pd.Index(self.times, name="time"),
            columns=pd.Index(names, dtype=names.dtype, name="node", tupleize_cols=False),
        )

    def mixing_times(self, threshold: float = 0.75) -> Floats:
        """For each edge, the earliest computed time with kappa >= `threshold`; else infinity.

        At 0.75, the edge's two diffusions have mixed with each other, though perhaps not yet with
        the rest of the graph (Gosztolai and Arnaudon 2021, Eq. 3). Bottlenecks mix last.

        Examples:
            >>> import dynorc, networkx as nx
            >>> graph, pairs = nx.barbell_graph(5, 0), [(0, 1), (4, 5)]  # the second is the bridge
            >>> dynorc.edge_curvature(graph, [1, 10, 100], edges=pairs).mixing_times().tolist()
            [10.0, 100.0]
        """
        if not isinstance(threshold, Real) or not 0 < threshold <= 1:
            raise DynorcError(f"threshold must be above 0 and at most 1, not {threshold!r}")
        earliest = np.full(len(self.pairs), np.inf)
        for row in np.argsort(-self.times):
            earliest[self.kappa[row] >= threshold] = self.times[row]
        return earliest

    def save(self, path: PathLike | BinaryIO) -> None:
        """Store the values, the settings and the graph, for `dynorc.load`.

        Examples:
            >>> import dynorc
            >>> dynorc.edge_curvature([("a", "b")], times=[1]).save("pair.dynorc")
            >>> dynorc.load("pair.dynorc").edges
            [('a', 'b')]
        """
        write_archive(path, "curvature", pack_curvature(self))


def value_frame(curvatures: Sequence[Curvature]) -> "pd.DataFrame":
    """The rows of `Curvature.to_frame`, for each curvature in turn."""
    import pandas as pd

    names = name_array([name for each in curvatures for name in each.nodes])
    starts = np.cumsum([0, *(len(each.nodes) for each in curvatures[:-1])])
    ends = [np.tile(x.pairs.T + k, len(x.times)) for x, k in zip(curvatures, starts, strict=True)]
    sources, targets = names[np.hstack(ends)]
    frame = pd.DataFrame(
        {
            "source": pd.Series(sources, dtype=names.dtype),
            "target": pd.Series(targets, dtype=names.dtype),
            "time": np.concatenate([each.times.repeat(len(each.pairs)) for each in curvatures]),
            "kappa": np.concatenate([each.kappa.ravel() for each in curvatures]),
            "error": np.concatenate([each.error.ravel() for each in curvatures]),
        }
    )
    frame.attrs.update(time_unit=curvatures[0].time_unit, method=curvatures[0].method)
    return frame


def name_array(names: Sequence[Hashable]) -> NDArray[Any]:
    """Names as a flat array, with no tuple unpacked and no name converted to another's type."""
    if all(type(name) is int and abs(name) < 2**63 for name in names):
        return np.array(names, np.int64)
    return np.fromiter(names, object, len(names))


def time_index(times: Floats, time: float) -> int:
    """Where `time` stands among the computed times, allowing for six printed digits."""
    if not isinstance(time, Real):
        raise DynorcError(f"time must be one of the computed times, not {time!r}")
    nearest = int(np.abs(times - time).argmin())
    if not np.isclose(times[nearest], time, rtol=1e-5, atol=0):
        raise DynorcError(
            f"time {time:g} was not computed; the nearest computed time is {times[nearest]:g}"
        )
    return nearest
