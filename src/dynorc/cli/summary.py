"""What `dynorc cluster` found, in words."""

from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from dynorc.cli.findings import Findings
from dynorc.curvature.result import Curvature
from dynorc.graph import Indices, Network
from dynorc.messages import counted

if TYPE_CHECKING:
    from dynorc.communities.scales import Scale

_LISTED_SIZES = 12


def summary(findings: Findings) -> str:
    scan, component = findings.scan, _components(findings.curvature.network)
    lines = []
    if findings.automatic:
        lines.append(f"--method auto chose {scan.curvature.method}, from the size of the network.")
    lines.append(accuracy(scan.curvature))
    if component.max():
        lines.append(_pieces(component))
    if not scan.robust:
        lines.append(_sentence(f"No robust scale: {scan.reason}"))
    for name, scale in findings.scales.items():
        if scale.rank and name != f"scale_{scale.rank}":
            lines += ["", f"{name}: the same as scale_{scale.rank}"]
            continue
        lines += ["", f"{name}: {communities(scale)}, {strength(scale)}"]
        lines += [f"  {line}" for line in _details(scale, findings, component)]
    return "\n".join(lines)


def accuracy(curvature: Curvature) -> str:
    """A sentence on how far the curvatures can be trusted."""
    if curvature.method == "exact":
        return "The curvature is exact."
    if curvature.method != "sketch":
        worst = curvature.error.max()
        bound = (
            f"an error of at most {worst:.2g}" if np.isfinite(worst) else "no bound on its error"
        )
        return f"The curvature is approximate ({curvature.method}), with {bound}."
    opening = "The curvature is an estimate (sketch)"
    errors = np.asarray([] if curvature.typical_error is None else curvature.typical_error)
    if not len(measured := errors[np.isfinite(errors)]):
        return f"{opening}, and its typical error was not measured."
    span = " to ".join(dict.fromkeys(f"{x:.2g}" for x in (measured.min(), measured.max())))
    share = f"{len(measured)} of {counted(len(errors), 'time')}"
    return f"{opening}. Its typical error in log(1 - kappa) is {span}, measured at {share}."


def communities(scale: "Scale") -> str:
    return f"{scale.n_communities:,} communit{'y' if scale.n_communities == 1 else 'ies'}"


def strength(scale: "Scale") -> str:
    return "strong" if scale.strong else "weak"


def _details(scale: "Scale", findings: Findings, component: Indices) -> list[str]:
    lines = [_sizes(scale)]
    if component.max():
        inside = len(np.unique(scale.membership[component == np.bincount(component).argmax()]))
        lines.append(f"The largest component holds {inside:,} of the {communities(scale)}.")
    how = f'with the threshold rule "{scale.kappa0_rule}"'
    if scale.kappa0_rule.endswith("merged"):
        how = "by merging the communities of a finer partition"
    lines.append(f"Found at {findings.scan.time_unit} time {scale.time:.3g}, {how}.")
    lines.append(_sentence(scale.reason))
    if findings.labels is not None:
        index = findings.agreement([scale])[0]
        lines.append(f"Agreement with the labels (adjusted Rand index): {index:.2f}.")
    return lines


def _sizes(scale: "Scale") -> str:
    sizes = [f"{size:,}" for size in scale.sizes[:_LISTED_SIZES]]
    if len(rest := scale.sizes[_LISTED_SIZES:]):
        span = " to ".join(dict.fromkeys(f"{size:,}" for size in (rest.min(), rest.max())))
        sizes.append(f"and {len(rest):,} more of {span}")
    return f"Sizes: {', '.join(sizes)}."


def _pieces(component: Indices) -> str:
    sizes = np.bincount(component)
    isolated = int(np.sum(sizes == 1))
    return (
        f"The network has {len(sizes):,} components"
        + (f", including {counted(isolated, 'isolated node')}" if isolated else "")
        + f", and each adds to the number of communities. The largest has {sizes.max():,} of the "
        f"{sizes.sum():,} nodes."
    )


def _components(network: Network) -> Indices:
    links = np.ones(len(network.edges)), tuple(network.edges.T)
    adjacency = sparse.csr_array(links, shape=(len(network.nodes),) * 2)
    return csgraph.connected_components(adjacency, directed=False)[1]


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:].removesuffix(".") + "."
