"""Choose the scales to report."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dynorc.communities.runs import Outcome
from dynorc.graph import Floats, Network


@dataclass
class Verdict:
    persistence: float
    rank: int = 0
    reason: str = ""


def judge(network: Network, outcomes: Sequence[Outcome], vi: Floats) -> tuple[list[Verdict], str]:
    """A verdict on each scale, and one sentence on the whole scan."""
    times = np.array([outcome.cut.time for outcome in outcomes])
    verdicts = []
    for row in vi:
        near = times[(row < 0.1) & (times > 0)]
        verdicts.append(Verdict(float(np.log10(near.max() / near.min())) if len(near) else 0.0))
    kept: list[int] = []
    for index in sorted(range(len(outcomes)), key=lambda i: -np.sum(1 - vi[i][vi[i] < 0.2] / 0.2)):
        sizes = np.bincount(outcomes[index].labels)
        if sizes.max() > 0.9 * sizes.sum() or len(sizes) > sizes.sum() / 2:
            verdicts[index].reason = "rejected: nearly trivial"
        elif any(vi[index, other] < 0.3 for other in kept):
            verdicts[index].reason = "rejected: a near copy of a better scale"
        else:
            kept.append(index)
            verdicts[index].rank, verdicts[index].reason = len(kept), "kept"
    return verdicts, f"{len(kept)} robust scale(s)" if kept else "every partition is nearly trivial"
