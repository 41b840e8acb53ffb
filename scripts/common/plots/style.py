"""The one style of every figure: sizes, colours, panel letters, labels and saving."""

import textwrap
from collections.abc import Mapping
from typing import Any

import matplotlib as mpl
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import offset_copy

from scripts.common.job import Job

WIDTH = 7.1  # inches: two journal columns
DPI = 220  # of the PNG, and of rasterised layers in the PDF

# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
VERMILION = "#D55E00"
SKY = "#56B4E9"
PURPLE = "#CC79A7"
YELLOW = "#F0E442"
BLACK = "#1A1A1A"
GREY = "#7F7F7F"
LIGHT_GREY = "#D4D4D4"
PALETTE = (BLUE, ORANGE, GREEN, VERMILION, SKY, PURPLE, BLACK, YELLOW)
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")  # so that colour is never the only cue

SEQUENTIAL = "viridis"
DIVERGING = "coolwarm"  # for curvature: its grey middle keeps flat edges visible on white

_SETTINGS: dict[Any, Any] = {
    "font.family": "DejaVu Sans",  # ships with matplotlib, so every machine draws the same
    "font.size": 6.5,
    "axes.titlesize": 6.5,
    "axes.labelsize": 6.5,
    "xtick.labelsize": 5.8,
    "ytick.labelsize": 5.8,
    "legend.fontsize": 5.8,
    "legend.title_fontsize": 5.8,
    "legend.frameon": False,
    "legend.handlelength": 1.6,
    "legend.handletextpad": 0.5,
    "legend.labelspacing": 0.3,
    "axes.titlepad": 4,
    "axes.labelpad": 2.5,
    "axes.linewidth": 0.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": cycler(color=PALETTE),
    "lines.linewidth": 1.0,
    "lines.markersize": 3,
    "patch.linewidth": 0.5,
    "image.cmap": SEQUENTIAL,
    "image.interpolation": "nearest",
    "pdf.fonttype": 42,  # text stays text
    **{
        f"{axis}tick.{name}": value
        for axis in "xy"
        for name, value in {
            "major.size": 2.5,
            "minor.size": 1.3,
            "major.width": 0.5,
            "minor.width": 0.4,
            "major.pad": 2,
        }.items()
    },
}
_TIME_UNITS = {"raw": "raw units", "gap": "gap units"}
_FOOTER = 0.13  # inches kept free for the preset
_FOOTER_LETTERS = 160
_NO_DATES: dict[str, dict[str, str | None]] = {
    ".pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    ".png": {"Software": None},
}


def new_figure(height: float, width: float = WIDTH) -> Figure:
    """An empty figure in the shared style, sized in inches, with a constrained layout."""
    mpl.rcdefaults()  # the user's own matplotlibrc must not reach the paper's figures
    mpl.rcParams.update(_SETTINGS)
    figure = Figure(figsize=(width, height), dpi=DPI)
    footer = _FOOTER / height
    figure.set_layout_engine("constrained", rect=(0, footer, 1, 1 - footer))
    return figure


def panel_letter(axes: Axes, letter: str, left: float = 26) -> None:
    """Put a bold letter above the axes, `left` points to the left of their corner."""
    figure = axes.get_figure(root=True)
    corner = offset_copy(axes.transAxes, figure, x=-left, y=4, units="points")
    axes.text(0, 1, letter, transform=corner, fontsize=9, fontweight="bold", va="baseline")


def panel_letters(panels: Mapping[str, Axes], left: float = 26) -> None:
    """Letter each panel by its key, as `Figure.subplot_mosaic` returns them."""
    for letter, axes in panels.items():
        panel_letter(axes, letter, left)


def time_label(unit: str, *, log: bool = False) -> str:
    """The label of a time axis in "raw" or "gap" units; `log` if it shows the logarithm."""
    quantity = r"$\log_{10}\,\tau$" if log else r"time $\tau$"
    return f"{quantity} ({_TIME_UNITS[unit]})"


def save(figure: Figure, job: Job) -> None:
    """Write the job's PDF and PNG, with the same bytes every time.

    A corner states the preset, and any setting that the run changed.
    """
    note, colour = f"preset: {job.preset}", GREY
    if job.changed_settings:
        note, colour = f"{note}, CHANGED: {'; '.join(job.changed_settings)}", VERMILION
    note = textwrap.shorten(note, _FOOTER_LETTERS, placeholder=" and more; see make trace")
    corner = offset_copy(figure.transFigure, figure, x=-3, y=3, units="points")
    figure.text(1, 0, note, transform=corner, ha="right", size=5.5, color=colour, parse_math=False)
    # Settle the layout once: each further pass would shift it, and the formats would differ.
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    for path in job.outputs.values():
        figure.savefig(path, dpi=DPI, metadata=_NO_DATES[path.suffix])
