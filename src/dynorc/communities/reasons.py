"""Decisions as sentences."""

from collections.abc import Sequence

from dynorc.communities.scales import Scale
from dynorc.communities.select import Decision, Verdict
from dynorc.communities.settings import SETTINGS

_KEPT = {
    Decision.FIRST: "the coarsest level that fits the edges about as well and as stably as any",
    Decision.COARSER: "a coarser level, with the most stable modularity of those left",
    Decision.FINER: "a finer level, with the most stable modularity of those left",
    Decision.ASKED_FOR: "the most evidence among partitions with the number asked for",
}
_REJECTED = {
    Decision.TIME_ZERO: "at time 0, the curvature says nothing yet",
    Decision.UNINFORMATIVE: "it accounts for the edges no better than chance",
    Decision.RANDOM_GRAPH: "the graph has no more structure than its random copies",
    Decision.OUTDONE: "another partition of this level has as much evidence, or more",
    Decision.SAME_LEVEL: "it is about as coarse as choice {beside}",
    Decision.NO_EVIDENCE: "it has too little evidence for a further level",
    Decision.UNSTABLE: "it is much less stable than the first choice",
    Decision.ENOUGH_CHOICES: "better levels fill the list of choices",
}


def scale_reason(verdict: Verdict, stability: float, strong: bool) -> str:
    if verdict.decision in _REJECTED:
        return "rejected: " + _REJECTED[verdict.decision].format(beside=verdict.beside)
    strength = "strong" if strong else "weak"
    return f"kept: {_KEPT[verdict.decision]}; {strength}, with a stability of {stability:.2f}"


def scan_reason(robust: Sequence[Scale], structure_score: float) -> str:
    """One sentence on what was found, or why nothing was."""
    if structure_score < SETTINGS.structure_score:
        return (
            "the graph has no more structure than random graphs with the same degrees (it scores "
            f"{structure_score:z.1f} against them, and {SETTINGS.structure_score} is needed)"
        )
    if not robust:
        return (
            "the graph is not random, but no partition at the times scanned accounts for its "
            "edges better than chance"
        )
    counts = ", ".join(f"{x.n_communities}{'' if x.strong else ' (weak)'}" for x in robust)
    return f"the chosen scales, best first, have {counts} communities"
