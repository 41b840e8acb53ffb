"""Join the levels of the components into levels of the whole graph."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dynorc.communities.compare import numbered
from dynorc.communities.level import Level, listed

# The strong level that a level is or follows, counted from the best; and a weak one's place among
# those that follow it, counted likewise. Both grow from coarse to fine.
Step = tuple[float, float]
_BEST_STRONG: Step = (0, -np.inf)
_WHOLE: Step = (-np.inf, -np.inf)


class Component(NamedTuple):
    nodes: NDArray[np.intp]
    chosen: list[Level]  # best first
    passed_over: list[Level]
    structure_score: float


def joined(whole: Level, components: Sequence[Component], apart: bool) -> list[Level]:
    """Best first. At each step every component takes its finest level so far, so the levels nest.

    With `apart`, the components are a finding in themselves. The first level then has the best
    strong splits, and leaves the other components whole.
    """
    steps = [_steps(component.chosen) for component in components]
    votes: Counter[Step] = Counter()
    for component, own in zip(components, steps, strict=True):
        votes.update({step: len(component.nodes) / rank for rank, step in enumerate(own, 1)})
    ranked = [step for step, _ in votes.most_common()]
    if apart:
        first = _BEST_STRONG if _BEST_STRONG in votes else _WHOLE
        ranked = list(dict.fromkeys([first, *ranked, _WHOLE]))
    sure, no_doubts = np.ones(len(whole.labels)), np.zeros(len(whole.labels), np.uint8)
    whole = replace(whole, reason="its communities are the components", vi=0.0, stability=1.0)
    whole, levels = replace(whole, doubts=no_doubts, confidence=sure, support=sure), []
    for step in listed(ranked, [place == -np.inf for _, place in ranked]):
        parts = []
        for component, own in zip(components, steps, strict=True):
            if reached := [x for x in own if x <= step]:
                parts.append((component.nodes, component.chosen[own.index(max(reached))]))
        levels.append(placed(whole, parts))
    return levels


def placed(whole: Level, parts: Sequence[tuple[NDArray[np.intp], Level]]) -> Level:
    """Some components divided, largest first, and the others whole."""
    if not parts:
        return whole
    labels = whole.labels * np.int64(len(whole.labels))
    for nodes, part in parts:
        labels[nodes] += part.labels
    level = replace(parts[0][1], labels=numbered(labels))
    if level.doubts is None:
        return level
    measures = {name: getattr(whole, name).copy() for name in ("doubts", "confidence", "support")}
    for nodes, part in parts:
        for name, values in measures.items():
            values[nodes] = getattr(part, name)
    sizes = [len(nodes) for nodes, _ in parts]
    stability, vi = np.average([(part.stability, part.vi) for _, part in parts], 0, sizes)
    return replace(level, stability=float(stability), vi=float(vi), **measures)


def _steps(levels: Sequence[Level]) -> list[Step]:
    """Weak levels below the last strong one come after every strong level of every component."""
    counts, strong = (
        np.array([x.labels.max() for x in levels]),
        np.array([x.strong for x in levels]),
    )
    after = np.array([np.sum(strong & (counts <= count)) for count in counts], float)
    after -= after[strong][0] if strong.any() else 0
    after[counts > counts[strong].max(initial=0)] = np.inf
    steps = []
    for count, is_strong, own in zip(counts, strong, after, strict=True):
        peers = counts[~strong & (after == own)]
        place = -np.inf if is_strong else np.sum(peers < count) - np.sum(peers < peers[0])
        steps.append((float(own), float(place)))
    return steps
