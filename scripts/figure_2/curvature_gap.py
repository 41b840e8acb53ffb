"""The curvature gap of Eq. 4: how far within-block and between-block edges stand apart.

`kappa` is times x edges, and `between` marks the edges that join two blocks.
"""

import numpy as np
from numpy.typing import NDArray

from dynorc.graph import Floats

# Once every curvature is 1 to the solver's accuracy, the ratio would be one of rounding errors.
_RESOLVED_SPREAD = 1e-6


def curvature_gap(kappa: Floats, between: NDArray[np.bool_], sigma: str = "each_time") -> Floats:
    """The gap at each time; NaN where it is undefined.

    `sigma` is "each_time" (Eq. 4 as written), "largest" (each spread at its maximum over time,
    as in the authors' Fig. 2e-g) or "within" (the within-block spread alone, their Fig. 2h).
    """
    if min(between.sum(), (~between).sum()) < 2:
        return np.full(len(kappa), np.nan)
    inner, outer = kappa.compress(~between, axis=1), kappa.compress(between, axis=1)
    inner_variance, outer_variance = inner.var(axis=1), outer.var(axis=1)
    variance = {
        "each_time": (inner_variance + outer_variance) / 2,
        "largest": np.full(len(kappa), (inner_variance.max() + outer_variance.max()) / 2),
        "within": inner_variance,
    }[sigma]
    spread = np.where(variance > _RESOLVED_SPREAD**2, np.sqrt(variance), np.nan)
    return np.abs(inner.mean(axis=1) - outer.mean(axis=1)) / spread


def permuted_gaps(
    kappa: Floats,
    edges: NDArray[np.integer],
    blocks: NDArray[np.integer],
    permutations: int,
    rng: np.random.Generator,
    sigma: str = "each_time",
) -> Floats:
    """Gaps with the planted labels dealt to the nodes at random: permutations x times."""
    dealt = (rng.permutation(blocks) for _ in range(permutations))
    return np.array([curvature_gap(kappa, crosses(edges, labels), sigma) for labels in dealt])


def crosses(edges: NDArray[np.integer], blocks: NDArray[np.integer]) -> NDArray[np.bool_]:
    """Which edges join two blocks."""
    return blocks[edges[:, 0]] != blocks[edges[:, 1]]
