"""One figure, as wide as a journal's page: the best partitions, their nesting, the bottlenecks."""

import textwrap
import zlib
from collections.abc import Sequence
from typing import Any, BinaryIO

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.style import context as style_context
from matplotlib.transforms import Affine2D

from dynorc import plot
from dynorc.drawing.names import make_legible, shortened, width
from dynorc.drawing.nesting import draw_nesting
from dynorc.explore import wording
from dynorc.explore.findings import UNCERTAIN_BELOW, Findings, Profile
from dynorc.explore.maps import Maps

# Places and lengths are in inches, from the top left corner.
_WIDTH, _MARGIN, _MAP, _HEADING, _LINE = 7.2, 0.06, 2.3, 0.36, 0.115
_SMALL = 5.8  # points, for tables and the caption
_GREY = "0.3"
# The user's settings for matplotlib, such as larger fonts, would not fit the fixed places.
_STYLE: list[Any] = [
    "default",
    {"font.size": 6.3, "axes.linewidth": 0.6, "axes.spines.top": False, "axes.spines.right": False},
    {"pdf.fonttype": 42, "mathtext.default": "regular"},  # editable, and only one font to embed
]
_SAVING: dict[str, dict[str, Any]] = {
    "pdf": {"metadata": {"CreationDate": None}},  # the same bytes every time
    "png": {"pil_kwargs": {"compress_type": zlib.Z_RLE}},  # far faster, and little larger
}


class Picture:
    """Panels have fixed places: an automatic layout would draw everything a second time."""

    @style_context(_STYLE)
    def __init__(self, findings: Findings) -> None:
        self.findings, self.maps, self.letters = findings, Maps(findings), iter("abcdefg")
        best = list(findings.scales.values())
        shown = sorted(findings.profiles, key=lambda x: best.index(x.scale))[:3]
        headline = textwrap.wrap(wording.headline(findings), 128)
        caption = textwrap.wrap(self._caption(), 168)
        column = (_WIDTH - _MARGIN) / (2 if len(shown) == 2 else 3)
        across, up = self.maps.extent
        flat = shown[1:] and across  # wide positions, such as a map of the world, need less height
        tall = min(_MAP, 0.3 + column * up / across) if flat else _MAP
        top, row = 0.36 + 0.135 * len(headline), _HEADING + _MAP + 0.06
        bottom = top + row * (3 if shown[1:] else 2) - (_MAP - tall)
        self.height = bottom + 0.1 * len(caption) + 0.1
        self.figure = Figure((_WIDTH, self.height), 300)  # no pyplot, so no display is needed
        self.inches = Affine2D().scale(1 / _WIDTH, -1 / self.height).translate(0, 1)

        self._write(_MARGIN, 0.14, shortened(wording.title(findings), 44), size=11)
        self._write(_MARGIN, 0.27, "\n".join(headline), size=7.5, va="top", linespacing=1.3)
        for at, profile in enumerate(x for x in findings.profiles if x in shown):
            self._partition(_MARGIN + at * column, top, (column - _MARGIN, tall), profile)
        if (lead := findings.lead) is None:
            self._curves(top)
        elif shown[1:]:
            self._nesting(bottom - 2 * row, 3.5)
            self._communities(3.7, bottom - 2 * row, lead)
        else:
            self._communities(2.6, top, lead)
        self._bottlenecks(bottom - row)
        self._write(_MARGIN, bottom + 0.03, "\n".join(caption), color=_GREY, va="top")
        make_legible([*self.figure.texts, *(x for ax in self.figure.axes for x in ax.texts)])

    @style_context(_STYLE)
    def save(self, stream: BinaryIO, format: str) -> None:
        self.figure.savefig(stream, format=format, **_SAVING[format])

    def _caption(self) -> str:
        findings, maps = self.findings, self.maps
        said = wording.notes(findings) + [wording.outcome(findings)] * (not findings.levels)
        terms = "strong", "stability", "central", "label", "agreement", "layout", "separation"
        said += wording.terms(findings, *terms) + wording.tied_edges(findings)
        if maps.circles and any((x.confidence < UNCERTAIN_BELOW).any() for x in findings.levels):
            said.append(f"Open circles are doubtful members (confidence below {UNCERTAIN_BELOW}).")
        if len(maps.edges) < len(findings.curvature.pairs):
            said.append(f"A sample of {len(maps.edges):,} edges is drawn.")
        return " ".join(said)

    def _partition(
        self, left: float, top: float, size: tuple[float, float], profile: Profile
    ) -> None:
        name = shortened(wording.scale_name(profile), (size[0] - 0.17) * 72 / 7.5)
        stability, agreement = profile.scale.stability, profile.agreement
        facts = [f"stability {stability:.2f}"] if np.isfinite(stability) else []
        facts += [f"agreement with labels {agreement:z.2f}"] if agreement is not None else []
        self._heading(left, top, name, ", ".join(facts))
        colours = self.findings.colours[self.findings.profiles.index(profile)]
        self.maps.partition(self._axes(left, top + _HEADING, *size), profile, colours)

    def _curves(self, top: float) -> None:
        self._heading(_MARGIN, top, "The curvature of each edge", "against the diffusion time")
        plot.curvature(self.findings.curvature, self._axes(0.6, top + _HEADING, 6.4, _MAP - 0.4))

    def _nesting(self, top: float, room: float) -> None:
        findings, count = self.findings, len(self.findings.profiles)
        known = "“main label” or " * (findings.labels is not None) + "most central member"
        self._heading(_MARGIN, top, "How the communities nest", f"each with its number and {known}")
        ax = self._axes(_MARGIN, top + _HEADING + 0.22, room, _MAP - 0.22)
        partitions = [scale.membership for scale in findings.levels]
        middles = draw_nesting(ax, partitions, findings.colours, bar=0.44)
        ax.set_xlim(count - 0.56, -0.44)
        ax.set_axis_off()
        look: dict[str, Any] = {"ha": "center", "va": "center_baseline", "size": 5}
        letters = 0.84 * room / count * 72 / look["size"]
        for level, profile in enumerate(findings.profiles):
            x, scale = count - 1 - level, profile.scale
            name = f"{scale.n_communities:,}\n{', '.join(wording.standing(profile)[:2])}"
            ax.text(x, 1.05, name, transform=ax.get_xaxis_transform(), **look).set(va="center")
            lines = scale.sizes / len(findings.names) * 22  # of text, for which a bar has room
            for number in np.flatnonzero(lines >= 1).tolist():
                words = [f"#{number}", wording.nickname(findings, profile, number)]
                words = words if lines[number] >= 2 else [" ".join(words)]
                text = "\n".join(shortened(line, letters) for line in words)
                luminance = findings.colours[level][number] ** 2.2 @ (0.21, 0.72, 0.07)
                ink = "white" if luminance < 0.26 else "black"
                ax.text(x, middles[level][number], text, color=ink, **look)

    def _communities(self, left: float, top: float, profile: Profile) -> None:
        findings, scale = self.findings, profile.scale
        labelled, colours = findings.labels is not None, findings.colours
        mixed = bool(scale.strong_splits.any() and not scale.strong)
        count = min(scale.n_communities, 18)
        title = wording.communities(scale.n_communities)
        title = f"The {title}" if count == scale.n_communities else f"The largest of the {title}"
        self._heading(left, top, title, f"numbered as in {profile.columns[-1]} of communities.csv")
        rows, room = [], (_WIDTH - left) * 3.2  # for a name, so that a second one shows too
        for number, size in enumerate(scale.sizes[:count].tolist()):
            label, names = wording.known_by(findings, profile, number, lambda x: shortened(x, room))
            split = [wording.strength(scale.strong_splits[number])] * mixed
            rows.append([f"#{number}", f"{size:,}", *split, *[label or "–"] * labelled])
            rows[-1].append("; ".join(names))
        titles = ["", "nodes", *["split"] * mixed, *["main label"] * labelled, "central members"]
        heights = self._table(left + 0.17, top, titles, rows)
        for y, colour in zip(heights, colours[findings.profiles.index(profile)], strict=False):
            self._write(left + 0.03, y, "●", color=tuple(colour), size=7.5)

    def _bottlenecks(self, top: float) -> None:
        findings, left, score = self.findings, 2.6, wording.separation(self.findings)
        self._heading(_MARGIN, top, "The bottlenecks", "black: the worst, with their ranks")
        lines = self.maps.bottlenecks(self._axes(_MARGIN, top + _HEADING, left - 0.28, _MAP))
        bar = self._axes(left + 0.17, top + _HEADING + _MAP - 0.42, 1.8, 0.06)
        label = f"{score.capitalize()} at {wording.when(findings)}"
        self.figure.colorbar(lines, bar, orientation="horizontal", label=label)
        bar.locator_params(axis="x", nbins=4)

        self._heading(left, top, "The worst bottlenecks", wording.which_worst(findings))
        rows, first = [], findings.first
        for row in findings.worst:
            edge = findings.bottlenecks.order[row]
            ends = findings.curvature.pairs[edge]
            rows.append([f"{row + 1:,}", f"{findings.bottlenecks.separation[edge]:.3f}"])
            rows[-1] += [" – ".join(f"#{x}" for x in first.membership[ends])] if first else []
            rows[-1] += [findings.names[node] for node in ends]
        self._table(left + 0.17, top, ["rank", score, *["joins"] * bool(first), "from", "to"], rows)

    def _table(
        self, left: float, top: float, titles: list[str], rows: Sequence[list[str]]
    ) -> list[float]:
        """Narrow columns stay whole, and the rest share what is left. Returns each row's height."""
        em, gap = _SMALL / 72, 1.3
        columns = list(zip(titles, *rows, strict=True))
        needs = [max(width(shortened(cell, 99)) for cell in column) for column in columns]
        spare = (_WIDTH - _MARGIN - left) / em - gap * (len(columns) - 1)
        for done, at in enumerate(np.argsort(needs)):
            needs[at] = min(needs[at], spare / (len(columns) - done))
            spare -= needs[at]
        step = min(1.3 * _LINE, (_MAP - 0.1) / (len(rows) + 1))
        heights = [top + _HEADING + 0.08 + step * at for at in range(len(rows) + 1)]
        for column, room in zip(columns, needs, strict=True):
            for at, (cell, y) in enumerate(zip(column, heights, strict=True)):
                self._write(left, y, shortened(cell, room), color="black" if at else _GREY)
            left += (room + gap) * em
        return heights[1:]

    def _heading(self, left: float, top: float, first: str, second: str) -> None:
        self._write(left, top + 0.1, next(self.letters), size=9)
        self._write(left + 0.17, top + 0.11, first, size=7.5)
        self._write(left + 0.17, top + 0.25, second, color=_GREY)

    def _write(self, x: float, y: float, text: str, **look: Any) -> None:
        x, y = self.inches.transform((x, y))
        self.figure.text(x, y, text, **{"size": _SMALL, "va": "center_baseline", **look})

    def _axes(self, left: float, top: float, width: float, height: float) -> Axes:
        x, y = self.inches.transform((left, top + height))
        return self.figure.add_axes((x, y, width / _WIDTH, height / self.height))
