"""One HTML file that holds a scan's findings, and the script that draws them."""

import html
import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import TYPE_CHECKING, Any

import numpy as np

from dynorc.atomic import PathLike, atomic_write
from dynorc.drawing.given import by_name, given_points
from dynorc.errors import DynorcError
from dynorc.explore import wording
from dynorc.explore.content import content
from dynorc.explore.findings import Findings

if TYPE_CHECKING:
    from dynorc.communities.scales import Scan

# Modules in web/, each after those that it imports. A page in one file must hold them as one.
_SCRIPTS = ["data", "state", "elements", "tables", "details", "search", "tree", "view", "scene"]
_SCRIPTS += ["tags", "network", "figures", "main"]
_IMPORTS = re.compile(r"^import [^;]*;\n|^export ", re.MULTILINE)


@dataclass(frozen=True, repr=False)
class Page:
    """What a notebook shows. The frame keeps the page's styles and scripts to itself."""

    text: str

    def _repr_html_(self) -> str:
        look = 'title="Communities" style="width: 100%; height: 820px; border: 0"'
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
    name = "" if path is None else Path(path).stem
    page = page_bytes(Findings(scan, labels=texts, positions=points, name=name))
    if path is None:
        return Page(page.decode())
    with atomic_write(path) as stream:
        stream.write(page)
    return None


def page_bytes(findings: Findings) -> bytes:
    """The finding and all that qualifies it are plain HTML, and so show without scripts."""
    held = content(findings)
    scales = [
        f"{wording.scale_name(profile)}. " + " ".join(wording.scale_facts(findings, profile))
        for profile in findings.profiles
    ]
    page = Template(_read("page.html")).substitute(
        title=html.escape(wording.title(findings)),
        headline=html.escape(wording.headline(findings)),
        missing=html.escape(" ".join(held.missing)),
        about=_section("The network and the method", wording.notes(findings))
        + _section("What was read, and what was changed on reading", findings.reading)
        + _section("The scales, from coarse to fine", [wording.outcome(findings), *scales])
        + _section("Terms", wording.terms(findings, *wording.TERMS)),
        style=_read("page.css"),
        data=held.script,
        script="".join(_IMPORTS.sub("", _read(f"{name}.js")) for name in _SCRIPTS),
    )
    return page.encode(errors="backslashreplace")


def _section(heading: str, sentences: Sequence[str]) -> str:
    items = "".join(f"<li>{html.escape(text)}</li>" for text in sentences)
    return f"<div><h3>{heading}</h3><ul>{items}</ul></div>" if items else ""


def _read(name: str) -> str:
    return (files("dynorc.explore") / "web" / name).read_text("utf-8")
