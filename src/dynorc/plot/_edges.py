"""Curvatures in one form, whether they come as a result or as a table."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from dynorc.curvature.result import Curvature
from dynorc.graph import Floats, Indices
from dynorc.plot._style import checked_frame


@dataclass(frozen=True)
class EdgeValues:
    nodes: Sequence[Hashable]
    pairs: Indices
    times: Floats
    kappa: Floats  # times x pairs; NaN where unknown
    time_unit: str | None = None


def edge_values(result: Any) -> EdgeValues:
    if isinstance(result, Curvature):
        nodes = result.network.nodes
        return EdgeValues(nodes, result.pairs, result.times, result.kappa, result.time_unit)
    import pandas as pd

    frame = checked_frame(result, "source", "target", instead="a Curvature")
    ends, nodes = pd.factorize(frame[["source", "target"]].to_numpy(object).ravel())
    pairs, column = np.unique(ends.reshape(-1, 2), axis=0, return_inverse=True)
    times, row = np.unique(frame.get("time", np.zeros(len(frame))), return_inverse=True)
    kappa = np.full((len(times), len(pairs)), np.nan)
    kappa[row, column.ravel()] = frame.get("kappa", np.nan)
    return EdgeValues(list(nodes), pairs, times, kappa, frame.attrs.get("time_unit"))
