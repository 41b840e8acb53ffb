"""The data in the page: the whole network if it fits, and otherwise its most telling parts."""

import base64
import json
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dynorc.drawing.layout import stacking_order
from dynorc.explore import wording
from dynorc.explore.findings import CENTRAL, NAMING_SHARE, UNCERTAIN_BELOW, Findings, Profile
from dynorc.graph import Floats

Positions = NDArray[np.intp]
_MOST_BYTES = 14_500_000
_MOST_NODES = 200_000
_NODES_SHARE = 0.7  # of the bytes, at most
_LEAST_RANKED = 200_000  # edges, where not all can be
_RANKED_BYTES, _PLAIN_BYTES = 5, 1.5  # what an edge of a large network takes at least


@dataclass(frozen=True)
class Content:
    script: str  # JSON, which web/data.js reads
    missing: list[str]  # sentences on what did not fit


def content(findings: Findings) -> Content:
    n_nodes, n_edges = len(findings.names), len(findings.curvature.pairs)
    most = int(_NODES_SHARE * _MOST_BYTES)
    for nodes in _choices_of_nodes(findings):
        if len(node_part := _json(_nodes(findings, nodes))) <= most:
            break
    room = _MOST_BYTES - min(len(node_part), most)
    for edges in _choices_of_edges(findings, nodes, room):
        if len(edge_part := _json(edges)) <= room:
            break
    missing = []
    if len(nodes) < n_nodes:
        missing.append(
            f"This page holds {len(nodes):,} of the {n_nodes:,} nodes: those of the worst "
            "bottlenecks, the central members, and those with most neighbours. The others cannot "
            "be found here, and are in communities.csv."
        )
    if (held := len(edges["source"])) < n_edges:
        missing.append(
            f"The page holds {held:,} of the {n_edges:,} edges, so lists of neighbours have gaps."
        )
    if edges["complete"] < n_edges:
        missing.append(f"Lists of bottlenecks are complete up to rank {edges['complete']:,}.")
    return Content(f"[{node_part},{edge_part}]", missing)


def _choices_of_nodes(findings: Findings) -> Iterator[Positions]:
    """Ever fewer, each time in the graph's order."""
    count, pairs = len(findings.names), findings.curvature.pairs
    if count <= _MOST_NODES:
        yield np.arange(count)
    tier = np.zeros(count, int)
    worst = pairs[findings.bottlenecks.order]
    for profile in findings.profiles:
        tier[profile.places < CENTRAL] = 1
    for profile in findings.profiles:
        tier[profile.places == 0] = 2
        tier[worst[_first_rows(profile.scale.membership[worst])]] = 2
    tier[worst[: _MOST_NODES // 200]] = 3
    tier[worst[findings.worst]] = 4
    order = np.lexsort((-findings.degrees, -tier))
    count = count * 3 // 4 if count <= _MOST_NODES else _MOST_NODES
    while count > 1:
        yield np.sort(order[:count])
        count = count * 3 // 4


def _nodes(findings: Findings, nodes: Positions) -> dict[str, Any]:
    points = findings.points - findings.points.min(axis=0)
    points = (points[nodes] * 1e5 / (points.max() or 1)).round()
    used = set(findings.label_numbers[nodes].tolist())
    places = stacking_order([scale.membership for scale in findings.levels])
    return {
        "title": wording.title(findings),
        "terms": wording.TERMS,
        "ownLayout": findings.positions is None,
        "uncertainBelow": UNCERTAIN_BELOW,
        "namingShare": NAMING_SHARE,
        "central": CENTRAL,
        "total": len(findings.names),
        "name": tuple(findings.names[node] for node in nodes.tolist()),
        "labelTexts": tuple(x if at in used else "" for at, x in enumerate(findings.label_texts)),
        "label": findings.label_numbers[nodes],
        "degree": findings.degrees[nodes],
        "x": points[:, 0],
        "y": -points[:, 1],
        "scales": [
            _scale(findings, profile, nodes, place, colours)
            for profile, place, colours in zip(
                findings.profiles, places, findings.colours, strict=True
            )
        ],
    }


def _scale(
    findings: Findings, profile: Profile, nodes: Positions, place: NDArray[Any], colours: Floats
) -> dict[str, Any]:
    scale = profile.scale
    start = np.empty(scale.n_communities, int)  # of its bar in the tree, counted in nodes
    start[scale.membership] = np.r_[0, np.bincount(place).cumsum()][place]
    return {
        "name": wording.communities(scale.n_communities),
        "standing": ", ".join(wording.standing(profile)),
        "column": profile.columns[-1],
        "strong": bool(scale.strong),
        "lead": profile is findings.lead,
        "membership": scale.membership[nodes],
        "place": profile.places[nodes],
        "confidence": _thousandths(scale.confidence[nodes]),
        "communities": {
            "size": scale.sizes,
            "parent": profile.parents,
            "support": _thousandths(scale.support),
            "strong": scale.strong_splits,
            "label": profile.main_labels,
            "share": profile.label_shares,
            "start": start,
            "colour": (255 * colours).round() @ (2**16, 2**8, 1),
        },
    }


def _choices_of_edges(findings: Findings, nodes: Positions, room: int) -> Iterator[dict[str, Any]]:
    """All with their ranks; then most without, which is far smaller; then ever fewer."""
    place = np.full(len(findings.names), -1, np.int32)
    place[nodes] = np.arange(len(nodes))
    ends = place[findings.curvature.pairs[findings.bottlenecks.order]]
    held = (ends[:, 0] >= 0) & (ends[:, 1] >= 0)
    if held.sum() * _RANKED_BYTES <= room:
        yield _edges(findings, ends, np.flatnonzero(held), ends[:0])
    rows, ranked = np.flatnonzero(held), np.zeros(len(ends), bool)
    ranked[rows[:_LEAST_RANKED]] = ranked[rows[_first_rows(ends[rows])]] = True
    ranked[findings.worst] = held[findings.worst]
    plain = ends[held & ~ranked]
    step = 1 + int(len(plain) * _PLAIN_BYTES / room)
    while step < 2 * len(plain) + 2:
        yield _edges(findings, ends, np.flatnonzero(ranked), plain[::step])
        step *= 2


def _edges(
    findings: Findings, ends: NDArray[Any], rows: Positions, plain: NDArray[Any]
) -> dict[str, Any]:
    """The ranked edges come first, worst first. The others are sorted, so that they pack well."""
    ranking = findings.bottlenecks
    keys = np.sort(plain[:, 0].astype(np.int64) << 32 | plain[:, 1])
    return {
        "total": len(ends),
        "complete": int(np.sum(rows == np.arange(len(rows)))),
        "worst": findings.n_worst,
        "ties": wording.tied_edges(findings),
        "score": wording.separation(findings),
        "source": np.r_[ends[rows, 0], keys >> 32],
        "target": np.r_[ends[rows, 1], keys & (2**32 - 1)],
        "rank": rows + 1,
        "separation": (1e6 * ranking.separation[ranking.order[rows]]).round(),
    }


def _first_rows(table: NDArray[Any]) -> Positions:
    """For each number in a table of two columns, the first row that holds it."""
    first = np.full(table.max(initial=0) + 1, len(table))
    np.minimum.at(first, table.ravel(), np.arange(len(table)).repeat(2))
    return first[first < len(table)]


def _thousandths(values: Floats) -> Floats:
    """With -1 for what a stored scan did not measure."""
    return np.nan_to_num(1000 * values, nan=-1).round()


def _json(data: dict[str, Any]) -> str:
    """In ASCII, and so that no name can end the script element or open a comment."""
    return json.dumps(_packed(data), separators=(",", ":")).replace("<", "\\u003c")


def _packed(value: Any) -> Any:
    """Arrays of whole numbers, and tuples of texts, are compressed."""
    if isinstance(value, dict):
        return {key: _packed(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_packed(item) for item in value]
    if isinstance(value, tuple):
        return {"packedTexts": _deflated(json.dumps(value).encode(), zlib.Z_DEFAULT_STRATEGY)}
    if isinstance(value, np.ndarray):
        # Differences, with the sign in the lowest bit, and byte by byte: mostly runs of zeros.
        steps: NDArray[Any] = np.diff(value.astype(np.int32), prepend=np.int32(0))
        planes = ((steps << 1) ^ (steps >> 31)).astype("<i4").view(np.uint8).reshape(-1, 4).T
        return {"packedNumbers": _deflated(planes.tobytes(), zlib.Z_RLE)}
    return value


def _deflated(data: bytes, strategy: int) -> str:
    packer = zlib.compressobj(3, strategy=strategy)
    return base64.b64encode(packer.compress(data) + packer.flush()).decode()
