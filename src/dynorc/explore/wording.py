"""The findings in words, which the summary, the picture and the page share."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from dynorc.curvature.result import Curvature
from dynorc.explore.findings import NAMING_SHARE, Findings, Profile
from dynorc.messages import counted

TERMS = {
    "scale": "A scale is one way to split the network into communities, which are groups of nodes "
    "that are linked mostly to each other.",
    "strong": "A split is strong if its borders are bottlenecks, it is more than chance would "
    "give, and it comes back when a tenth of the edges are dropped. A weak one is only a hint.",
    "split": "A community is strong if the split that made it is, and a scale if all of them are.",
    "stability": "Stability is how well a scale comes back without those edges, from 0 to 1.",
    "agreement": "Agreement with the labels is the adjusted Rand index: 1 for the same groups, and "
    "about 0 for unrelated ones. The labels played no part in the scan.",
    "central": "A community's central members have the most links inside it, by weight.",
    "label": "Its main label is that of more than half of its labelled nodes, with their share.",
    "support": "Support is how well a community comes back when a tenth of the edges are "
    "dropped, from 0 to 1.",
    "confidence": "Confidence is how surely a node belongs to its community, from 0 to 1.",
    "separation": "A bottleneck is an edge of high separation. That is near 1 if random walks from "
    "its two ends go opposite ways, and near 0 if they go together.",
    "curvature": "An edge's curvature says how quickly random walks from its two ends mix. The "
    "communities are found from it.",
    "layout": "The layout pulls each community together, so its gaps are no evidence.",
}


def title(findings: Findings) -> str:
    return findings.name or f"A network of {counted(len(findings.curvature.nodes), 'node')}"


def headline(findings: Findings) -> str:
    """The finding in two sentences: what the first partition is, and how far to trust it."""
    nodes = counted(len(findings.curvature.nodes), "node")
    if (lead := findings.lead) is None:
        return (
            f"No communities were found among the {nodes}. Some edges are still the worst "
            "bottlenecks, as they are in any network."
        )
    scale, pieces = lead.scale, len(findings.component_sizes)
    if pieces > 1 and not lead.only_components:
        nodes += f", which lie in {pieces:,} separate components,"
    what = f"As asked, the {nodes} are split" if lead.requested else f"The {nodes} fall"
    what += f" into {communities(scale.n_communities)}"
    if lead.only_components:
        return (
            f"{what}, which are just the network's components, the parts that no edge joins. "
            "This split says nothing about what lies inside a component."
        )
    what += _sizes(scale.sizes)
    trust = "strong" if scale.strong else "weak, so it is only a hint"
    if others := [f"{x.n_communities:,}" for x in findings.levels if x.strong and x is not scale]:
        verb, those = ("are", "those") if others[1:] else ("is", "the one")
        those += f" into {_series(others)} communities"
        trust += f", and so {verb} {those}" if scale.strong else f", but {those} {verb} strong"
    ties = [clause for clause in findings.scan.reason.split("; ") if "nearly tie" in clause]
    return f"{what}. This split is {'; '.join([trust, *ties])}."


def notes(findings: Findings) -> list[str]:
    """What a reader must know about the network and the method, in sentences."""
    curvature, directed = findings.curvature, findings.curvature.network.direction is not None
    links = counted(len(curvature.pairs), "linked pair" if directed else "edge")
    said = [f"The network has {counted(len(curvature.nodes), 'node')} and {links}."]
    if len(sizes := findings.component_sizes) > 1:
        isolated = int(np.sum(sizes == 1))
        said.append(
            f"It has {len(sizes):,} components"
            + f", including {counted(isolated, 'isolated node')}" * bool(isolated)
            + f", and each adds to the number of communities. The largest has {sizes.max():,} of "
            f"the {sizes.sum():,} nodes."
        )
    if directed:
        said.append("The diffusion followed the arcs, whose directions are not drawn.")
    return [*said, accuracy(curvature)]


def accuracy(curvature: Curvature) -> str:
    """A sentence on how far the curvatures can be trusted."""
    if curvature.method == "exact":
        return "The curvature is exact."
    if curvature.method != "sketch":
        worst = curvature.error.max()
        bound = f"an error of at most {worst:.2g}" if worst < np.inf else "no bound on its error"
        return f"The curvature is approximate ({curvature.method}), with {bound}."
    opening = "The curvature is an estimate (sketch)"
    errors = np.asarray([] if curvature.typical_error is None else curvature.typical_error)
    if not len(measured := errors[np.isfinite(errors)]):
        return f"{opening}, and its typical error was not measured."
    span = " to ".join(dict.fromkeys(f"{x:.2g}" for x in (measured.min(), measured.max())))
    share = f"{len(measured)} of {counted(len(errors), 'time')}"
    return f"{opening}. Its typical error in log(1 - kappa) is {span}, measured at {share}."


def outcome(findings: Findings) -> str:
    """The scan's own account: why it chose nothing, or where two levels nearly tie."""
    return sentence(findings.scan.reason.partition("; the curvature is")[0])  # `notes` says that


def terms(findings: Findings, *names: str) -> list[str]:
    """The explanations of those of the terms that these findings use."""
    unused = ["label", "agreement"] * (findings.labels is None)
    unused += ["layout"] * (findings.positions is not None)
    used = TERMS.keys() - unused if findings.levels else {"separation", "curvature"}
    return [TERMS[name] for name in names if name in used]


def scale_name(profile: Profile) -> str:
    """Such as "9 communities, strong, the best"."""
    return ", ".join([communities(profile.scale.n_communities), *standing(profile)])


def standing(profile: Profile) -> list[str]:
    marks = {"the best": profile.best, "as asked": profile.requested}
    marks["just the components"] = profile.only_components
    return [strength(profile.scale.strong), *(mark for mark, holds in marks.items() if holds)]


def strength(strong: bool) -> str:
    return "strong" if strong else "weak"


def scale_facts(findings: Findings, profile: Profile) -> list[str]:
    """The sentences on one scale."""
    scale, said = profile.scale, [sentence(profile.scale.reason)]
    if np.isfinite(scale.stability):
        said.append(f"Stability: {scale.stability:.2f}.")
    if not scale.strong and (strong := int(scale.strong_splits.sum())):
        said.append(f"Strong splits made {strong:,} of the {communities(scale.n_communities)}.")
    if len(findings.component_sizes) > 1 and profile.whole:
        are = "are whole components" if profile.whole > 1 else "is a whole component"
        said.append(f"{profile.whole:,} of the {communities(scale.n_communities)} {are}.")
    if profile.agreement is not None:
        said.append(f"Agreement with the labels (adjusted Rand index): {profile.agreement:z.2f}.")
    return said


def known_by(
    findings: Findings, profile: Profile, community: int, spelled: Callable[[str], str]
) -> tuple[str, list[str]]:
    """A community's main label with its share, which may be empty, and its central members."""
    label, nodes = profile.main_labels[community], profile.central[community]
    names = [spelled(findings.names[node]) for node in nodes[nodes >= 0]]
    if label < 0:
        return "", names
    share = int(profile.label_shares[community])
    return f"“{spelled(findings.label_texts[label])}”" + f" {share}%" * (share < 100), names


def nickname(findings: Findings, profile: Profile, community: int) -> str:
    """What a community is known by, where there is room for only one thing."""
    if profile.label_shares[community] >= NAMING_SHARE:
        return f"“{findings.label_texts[profile.main_labels[community]]}”"
    name = findings.names[profile.central[community, 0]]
    return name if any(map(str.isalpha, name)) else f"node {name}"


def separation(findings: Findings) -> str:
    """The name of the bottlenecks' score."""
    return "separation" if findings.bottlenecks.exact else "estimated separation"


def which_worst(findings: Findings) -> str:
    """How the bottlenecks that are named were chosen."""
    rows = "the first rows of bottlenecks.csv"
    if findings.first is None or not findings.between:
        return rows
    return f"{rows} that join two of the {communities(findings.first.n_communities)}"


def tied_edges(findings: Findings) -> list[str]:
    """A sentence, if the separation alone does not tell the worst bottlenecks apart."""
    values = findings.bottlenecks.separation
    top = values[findings.bottlenecks.order[findings.worst[0]]]
    if (count := int(np.sum(values == top))) == 1:
        return []
    return [f"{count:,} edges tie at {top:.3f}, and are ranked by how far apart their walks are."]


def when(findings: Findings) -> str:
    time = findings.curvature.times[findings.bottlenecks.row]
    return f"{findings.curvature.time_unit} diffusion time {time:.3g}"


def communities(count: int) -> str:
    return f"{count:,} communit{'y' if count == 1 else 'ies'}"


def span(sizes: NDArray[np.intp]) -> str:
    """Such as "3 to 8 nodes"."""
    least, most = int(sizes.min()), int(sizes.max())
    return f"{least:,} {'to' if len(sizes) > 2 else 'and'} " * (least < most) + counted(
        most, "node"
    )


def sentence(words: str) -> str:
    return f"{words[:1].upper()}{words[1:].removesuffix('.')}."


def _sizes(sizes: NDArray[np.intp]) -> str:
    """A range would hide that a few communities hold nearly everything."""
    shares = sizes.cumsum() / sizes.sum()
    few = int(np.searchsorted(shares, 0.9)) + 1
    if 3 * few > len(sizes):
        return f" of {span(sizes)}"
    those = f"the {few:,} largest hold" if few > 1 else "the largest holds"
    return f", and {those} {int(100 * shares[few - 1])}% of them"


def _series(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
