"""What `dynorc cluster` found, in words."""

import numpy as np

from dynorc.communities.scales import Scale
from dynorc.explore.findings import Findings, accuracy, communities, strength
from dynorc.graph import Indices
from dynorc.messages import counted

_LISTED_SIZES = 12


def summary(findings: Findings, automatic: bool = False) -> str:
    """`automatic` says whether the method was left to `auto`."""
    scan, component = findings.scan, findings.curvature.network.components
    lines = []
    if automatic:
        lines.append(f"--method auto chose {scan.curvature.method}, from the size of the network.")
    lines.append(accuracy(scan.curvature))
    if component.max():
        lines.append(_pieces(component))
    if not scan.robust:
        lines.append(f"No robust scale: {scan.reason}.")
    for name, scale in findings.scales.items():
        if scale.rank and name != f"scale_{scale.rank}":
            lines += ["", f"{name}: the same as scale_{scale.rank}"]
            continue
        lines += ["", f"{name}: {communities(scale)}, {strength(scale)}"]
        lines += [f"  {line}" for line in _details(scale, findings, component)]
    return "\n".join(lines)


def _details(scale: Scale, findings: Findings, component: Indices) -> list[str]:
    lines = [_sizes(scale)]
    if component.max():
        inside = len(np.unique(scale.membership[component == np.bincount(component).argmax()]))
        lines.append(f"The largest component holds {inside:,} of the {communities(scale)}.")
    lines.append(f"{scale.reason[:1].upper()}{scale.reason[1:]}.")
    if findings.labels is not None:
        index = findings.agreement(scale)
        lines.append(f"Agreement with the labels (adjusted Rand index): {index:.2f}.")
    return lines


def _sizes(scale: Scale) -> str:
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
