"""The labels and positions that a user gives for the nodes."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from dynorc.errors import DynorcError
from dynorc.graph import Floats


def by_name(labels: Any) -> dict[Hashable, Any]:
    """A list is refused: its positions would be taken for the names of numbered nodes."""
    if not hasattr(labels, "items"):
        raise DynorcError(
            "labels must map each node to its community, as scan.robust[0].labels does, "
            f"not be a {type(labels).__name__}"
        )
    return dict(labels.items())


def given_points(nodes: Sequence[Hashable], positions: Mapping[Hashable, Any]) -> Floats:
    return np.array(for_each(nodes, positions, "positions"), float)[:, :2]


def for_each(nodes: Sequence[Hashable], values: Mapping[Hashable, Any], what: str) -> list[Any]:
    try:
        return [values[node] for node in nodes]
    except KeyError as error:
        raise DynorcError(f"the {what} lack the node {error.args[0]!r}") from None
