"""Clustering of an AnnData, in scanpy's manner."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from dynorc import __version__
from dynorc.adapters.shared import affinity_network, chosen_scale, optional_import, warn_if_weak
from dynorc.arguments import whole_number
from dynorc.communities.scales import Scale, Scan, scale_table
from dynorc.communities.scan import scan_communities
from dynorc.curvature.result import time_index
from dynorc.errors import DynorcError
from dynorc.graph import Indices
from dynorc.graph.distances import names_distances
from dynorc.messages import listed


def cluster_anndata(
    adata: Any,
    key_added: str = "dynorc",
    n_clusters: int | None = None,
    *,
    neighbors_key: str | None = None,
    obsp: str | None = None,
    method: str = "auto",
    random_state: Any = 0,
    n_jobs: int | None = None,
) -> Scan:
    """Cluster cells by the curvature of their neighbour graph, in place of scanpy's `leiden`.

    It runs `scan_communities` (Gosztolai and Arnaudon, Nat. Commun. 12, 4561, 2021) on
    the graph of `scanpy.pp.neighbors`, so there is no resolution to choose. With the default key,
    it writes the following, all of which `write_h5ad` keeps:

    - `obs["dynorc"]`: each cell's cluster, as the categories "0", "1" and so on, largest first.
    - `obs["dynorc_scale_1"]` and so on: the clusters at each chosen scale, best first.
    - `obsp["dynorc_curvature"]`: each edge's curvature, at the time of `obs["dynorc"]`.
    - `uns["dynorc"]`: the settings, the clusters' stability, and a table of the chosen scales.

    Args:
        adata: An `AnnData` on which `scanpy.pp.neighbors` has run. It is changed in place.
        key_added: The name under which the results are written.
        n_clusters: The number of clusters. None lets the scan choose.
        neighbors_key: The `key_added` that `scanpy.pp.neighbors` was given, if any.
        obsp: The name in `adata.obsp` of another graph to use.
        method: "exact", "sketch" or "auto", as in `scan_communities`.
        random_state: Fixes the result. None or a NumPy generator draws a seed, which is recorded.
        n_jobs: The number of threads. None is every core allowed.

    Returns:
        The `Scan`, for plots and for other numbers of clusters. Its nodes are the cells' names, or
        their positions if two share a name.

    Examples:
        >>> import anndata, dynorc, networkx as nx, numpy as np
        >>> cells = anndata.AnnData(np.zeros((24, 1)))
        >>> cells.obsp["connectivities"] = nx.to_numpy_array(nx.ring_of_cliques(4, 6))
        >>> scan = dynorc.cluster_anndata(cells)
        >>> cells.obs["dynorc"].cat.categories.tolist()
        ['0', '1', '2', '3']
    """
    with optional_import("cluster_anndata", "anndata"):
        from anndata import AnnData
    if not isinstance(adata, AnnData):
        raise DynorcError(f"adata must be an AnnData, not {type(adata).__name__}")
    if adata.is_view and adata.isbacked:
        raise DynorcError("adata is a view of a file, and cannot be changed: use adata.to_memory()")
    if not isinstance(key_added, str) or not key_added or "/" in key_added:
        raise DynorcError(f"key_added must be a name without a slash, not {key_added!r}")
    random_state = _seed(random_state)
    params: dict[str, Any] = {"method": method, "random_state": random_state}
    for name, key in (("neighbors_key", neighbors_key), ("obsp", obsp)):
        params |= {} if key is None else {name: key}  # older h5ad files cannot hold None
    if n_clusters is not None:
        params["n_clusters"] = whole_number("n_clusters", n_clusters, 1)
    names = adata.obs_names.tolist() if adata.obs_names.is_unique else None
    network = affinity_network(_graph(adata, neighbors_key, obsp), names)
    scan = scan_communities(network, method=method, seed=random_state, jobs=n_jobs)
    scale = chosen_scale(scan, n_clusters)
    warn_if_weak(scale)
    _write(adata, key_added, scan, scale, params)
    return scan


def _seed(random_state: Any) -> int:
    if isinstance(random_state, np.random.RandomState):
        return random_state.randint(2**31 - 1)
    if random_state is None or isinstance(random_state, np.random.Generator):
        return int(np.random.default_rng(random_state).integers(2**31 - 1))
    return whole_number("random_state", random_state, 0)


def _graph(adata: Any, neighbors_key: str | None, obsp: str | None) -> Any:
    if neighbors_key is not None and obsp is not None:
        raise DynorcError("give neighbors_key or obsp, not both")
    settings = adata.uns.get(neighbors_key or "neighbors")
    stored = settings.get("connectivities_key") if isinstance(settings, Mapping) else None
    key = obsp or stored or (f"{neighbors_key}_" if neighbors_key else "") + "connectivities"
    if key not in adata.obsp:
        choice = f"choose among {listed(adata.obsp)} with obsp= or neighbors_key="
        advice = choice if adata.obsp else "run scanpy.pp.neighbors first"
        raise DynorcError(f"adata.obsp has no {key!r}: {advice}")
    if names_distances(key) and "connectivities" not in key:
        raise DynorcError(
            f"adata.obsp[{key!r}] holds distances, in which more means farther: "
            "give the connectivities that scanpy.pp.neighbors wrote beside them"
        )
    return adata.obsp[key]


def _write(adata: Any, key: str, scan: Scan, scale: Scale | None, params: dict[str, Any]) -> None:
    curvature = scan.curvature
    # With no clusters, the time at which the edges differ most.
    row = time_index(curvature.times, scale.time) if scale else curvature.kappa.std(axis=1).argmax()
    tails, heads = curvature.pairs.T
    adata.obsp[f"{key}_curvature"] = sparse.csr_matrix(
        (np.tile(curvature.kappa[row], 2), (np.r_[tails, heads], np.r_[heads, tails])),
        shape=(adata.n_obs, adata.n_obs),
    )
    earlier = adata.uns.get(key)
    for column in earlier.get("columns", ()) if isinstance(earlier, dict) else ():
        if column in adata.obs:
            del adata.obs[column]
        adata.uns.pop(f"{column}_colors", None)
    columns = {key: scale.membership if scale else np.zeros(adata.n_obs, np.int32)}
    columns |= {f"{key}_scale_{level.rank}": level.membership for level in scan.robust}
    for column, membership in columns.items():
        adata.obs[column] = _categories(membership)
    adata.uns[key] = {
        "params": params,
        "version": __version__,
        "method": curvature.method,
        "time": float(curvature.times[row]),
        "stability": float(scale.stability) if scale else np.nan,
        "strong": bool(scale and scale.strong),
        "reason": scan.reason,
        "scales": _scales(scan, list(columns)[1:]),
        "columns": list(columns),
    }


# Text is kept as objects, because anndata writes pandas 3's own strings only on request.
def _scales(scan: Scan, names: list[str]) -> pd.DataFrame:
    frame = pd.DataFrame(scale_table(scan.robust), index=pd.Index(names, dtype=object))
    return frame.astype(dict.fromkeys(frame.select_dtypes(exclude=["number", "bool"]), object))


def _categories(membership: Indices) -> pd.Categorical:
    names = pd.Index([str(x) for x in range(membership.max() + 1)], dtype=object)
    return pd.Categorical.from_codes(membership, names)
