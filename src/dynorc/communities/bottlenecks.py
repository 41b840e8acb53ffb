"""The bottlenecks of a scan, with the communities of their ends."""

import threading
from numbers import Integral
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from dynorc.curvature.result import Curvature, name_array
from dynorc.errors import DynorcError
from dynorc.parallel import thread_count

if TYPE_CHECKING:
    import pandas as pd

    from dynorc.communities.scales import Scale, Scan
    from dynorc.curvature.separation import Ranking

_rankings: WeakKeyDictionary[Curvature, "Ranking"] = WeakKeyDictionary()
_lock = threading.Lock()  # the command writes its files at the same time


def ranking(scan: "Scan", jobs: int | None = None) -> "Ranking":
    """The one order of a scan's bottlenecks, whatever the scale. Callers must not change it."""
    from dynorc.curvature.separation import rank  # reading a result needs no compiler

    with _lock:
        if scan.curvature not in _rankings:
            _rankings[scan.curvature] = rank(scan.curvature, thread_count(jobs))
        return _rankings[scan.curvature]


def bottlenecks(
    scan: "Scan", scale: "Scale | int | None" = None, between: tuple[int, int] | None = None
) -> "pd.DataFrame":
    """The table of `Scan.bottlenecks`."""
    import pandas as pd

    curvature, scale = scan.curvature, _chosen(scan, scale)
    table = bottleneck_columns(scan, scale, name_array(curvature.nodes))
    frame = pd.DataFrame({name: pd.Series(x, dtype=x.dtype) for name, x in table.items()})
    if between is not None:
        sides = np.sort([table["source_community"], table["target_community"]], axis=0).T
        frame = frame[(sides == _two_communities(between, scale)).all(axis=1)]
    exact = ranking(scan).exact
    frame.attrs.update(time_unit=curvature.time_unit, method=curvature.method, exact=exact)
    return frame.reset_index(drop=True)


def bottleneck_columns(
    scan: "Scan", scale: "Scale | None", names: NDArray[Any]
) -> dict[str, NDArray[Any]]:
    """The columns for all edges, with `names` for the nodes."""
    curvature, (row, separation, edges, _) = scan.curvature, ranking(scan)
    ends = curvature.pairs[edges].T
    sides = np.full(ends.shape, -1) if scale is None else scale.membership[ends]
    return {
        "rank": np.arange(1, len(edges) + 1),
        "source": names[ends[0]],
        "target": names[ends[1]],
        "time": np.full(len(edges), curvature.times[row]),
        "kappa": curvature.kappa[row, edges],
        "mixing_time": curvature.mixing_times()[edges],
        "transport_cost": curvature.transport_cost[row, edges],
        "source_community": sides[0],
        "target_community": sides[1],
        "separation": separation[edges],
    }


def crosses(curvature: Curvature, scale: "Scale") -> NDArray[np.bool_]:
    """Whether each edge lies between two communities."""
    return np.not_equal(*scale.membership[curvature.pairs.T])


def _chosen(scan: "Scan", scale: Any) -> "Scale | None":
    if scale is None:
        return next(iter(scan.robust), None)
    if isinstance(scale, Integral) and 1 <= int(scale) <= len(scan.robust):
        return scan.robust[int(scale) - 1]
    if getattr(scale, "nodes", None) == scan.curvature.nodes:
        return scale
    raise DynorcError(
        f"scale must be a Scale of this graph, or the rank of one of the {len(scan.robust)} "
        f"chosen scales, counted from 1, not {scale!r}"
    )


def _two_communities(between: Any, scale: "Scale | None") -> list[int]:
    if scale is None:
        raise DynorcError("the scan chose no scale, so between= needs one, such as partition(2)")
    pair = list(between) if np.iterable(between) else []
    count = scale.n_communities
    if len(pair) != 2 or not all(isinstance(x, Integral) and 0 <= int(x) < count for x in pair):
        raise DynorcError(
            f"between must be two of the scale's communities, from 0 to {count - 1}, "
            f"not {between!r}"
        )
    return sorted(pair)
