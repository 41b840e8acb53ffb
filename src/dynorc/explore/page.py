"""One HTML file that holds a scan's findings, plotly.js, and the script that draws them."""

import html
import json
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files
from string import Template
from typing import TYPE_CHECKING, Any

import numpy as np

from dynorc.atomic import PathLike, atomic_write
from dynorc.drawing.given import by_name, given_points
from dynorc.errors import DynorcError
from dynorc.explore.content import content
from dynorc.explore.findings import Findings

if TYPE_CHECKING:
    from dynorc.communities.scales import Scan

_MOST_NODES = 25_000
_MOST_BYTES = 14_000_000


@dataclass(frozen=True, repr=False)
class Page:
    """What a notebook shows. The frame keeps the page's styles and scripts to itself."""

    text: str

    def _repr_html_(self) -> str:
        look = 'title="Communities" style="width: 100%; height: 760px; border: 0"'
        return f'<iframe {look} srcdoc="{html.escape(self.text)}"></iframe>'

    def __repr__(self) -> str:
        return "<A page for a notebook; elsewhere, give explore() a path to write it to>"


def explore(
    scan: "Scan",
    path: PathLike | None = None,
    labels: Mapping[Hashable, Any] | None = None,
    positions: Mapping[Hashable, Sequence[float]] | None = None,
) -> Page | None:
    """The work of `Scan.explore`."""
    nodes, texts = scan.curvature.nodes, None
    if labels is not None:
        known = {node: str(x) for node, x in by_name(labels).items() if x is not None and x == x}
        texts = [known.get(node) for node in nodes]
        if texts.count(None) == len(texts):
            raise DynorcError(f"the labels name no node of the graph, such as {nodes[0]!r}")
    points = None if positions is None else given_points(nodes, positions)
    if points is not None and not np.isfinite(points).all():
        raise DynorcError("the positions must be finite numbers")
    page = page_bytes(Findings(scan, labels=texts, positions=points))
    if path is None:
        return Page(page.decode())
    with atomic_write(path) as stream:
        stream.write(page)
    return None


def page_bytes(findings: Findings) -> bytes:
    # plotly.offline.get_plotlyjs reads the same file, but imports IPython first.
    plotly = (files("plotly") / "package_data" / "plotly.min.js").read_text("utf-8")
    template, script = (
        (files("dynorc.explore") / name).read_text("utf-8") for name in ("page.html", "page.js")
    )
    most = _MOST_NODES
    while len(data := _as_script(content(findings, most))) + len(plotly) > _MOST_BYTES and most:
        most //= 2  # the names are long
    return Template(template).substitute(data=data, plotly=plotly, script=script).encode()


def _as_script(data: dict[str, Any]) -> str:
    """JSON in ASCII, in which no name can end the script element or open a comment."""
    return json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
