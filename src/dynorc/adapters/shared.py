"""What the adapters have in common."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from scipy import sparse

from dynorc.communities.scales import Scale, Scan
from dynorc.errors import warn
from dynorc.graph import Network, Weighting, as_network


@contextmanager
def optional_import(adapter: str, package: str) -> Iterator[None]:
    """Turns a failed import into advice."""
    try:
        yield
    except ImportError as error:
        raise ImportError(
            f"dynorc.{adapter} needs {package}: pip install '{package}' ({error})"
        ) from error


def affinity_network(matrix: Any, names: Sequence[Any] | None = None) -> Network:
    """The network of a matrix of affinities, in which a point's own affinity means nothing."""
    entries = sparse.coo_array(matrix)
    kept = (entries.row != entries.col) & (entries.data != 0)
    ends = entries.row[kept], entries.col[kept]
    network = as_network(
        sparse.coo_array((entries.data[kept], ends), shape=entries.shape),
        Weighting(weight_as="similarity"),
    )
    return network if names is None else replace(network, nodes=tuple(names))


def chosen_scale(scan: Scan, n_clusters: int | None) -> Scale | None:
    """The scale with that many clusters, or else the best; None if there are no clusters."""
    if n_clusters is not None:
        return scan.partition(n_clusters)
    if not scan.robust:
        warn(f"found no clusters, so all labels are 0 ({scan.reason}); n_clusters= forces some")
        return None
    return scan.robust[0]


def warn_if_weak(scale: Scale | None) -> None:
    if scale and scale.n_communities > 1 and not scale.strong:
        warn(f"the clusters come from a weak scale, so they may be arbitrary ({scale.reason})")
