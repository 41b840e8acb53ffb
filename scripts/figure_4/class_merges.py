"""Which classes of neurons a partition puts together."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import NDArray


def class_merges(labels: NDArray, classes: NDArray, named: Iterable[Iterable[str]]) -> pd.DataFrame:
    """The two largest merges and those `named`, by the pairs of neurons that they join.

    `share` is the part of all pairs between the two classes that lie in one community.
    """
    counts = pd.crosstab(labels, classes)
    first, second = np.triu_indices(counts.shape[1], 1)
    joined = (counts.T @ counts).to_numpy()[first, second]
    sizes = counts.sum().to_numpy()
    merges = pd.DataFrame(
        {
            "pair": counts.columns[first] + "+" + counts.columns[second],
            "joined": joined,
            "share": joined / (sizes[first] * sizes[second]),
        }
    ).sort_values("joined", ascending=False, kind="stable", ignore_index=True)
    largest = (merges.index < 2) & (merges["joined"] > 0)
    return merges[largest | merges["pair"].isin(map(pair_name, named))]


def pair_name(classes: Iterable[str]) -> str:
    return "+".join(sorted(classes))
