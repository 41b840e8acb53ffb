from pathlib import Path

import pandas as pd
import pytest
from matplotlib.colors import to_hex

from scripts.common import method_names as names
from scripts.common.configuration import load_config
from scripts.common.job import Job, Named
from scripts.common.methods.catalogue import baselines, title
from scripts.common.methods.fair_run import variants
from scripts.common.plots import style
from scripts.common.plots.benchmark_curves import score_curves
from scripts.common.plots.marks import overlap_curves
from scripts.common.plots.methods import METHODS, SPARE, UNLISTED, look
from scripts.common.plots.replicates import mean_with_band
from scripts.figure_controls import plot as figure_controls
from scripts.figure_s3 import plot as figure_s3


def draw(folder, preset, changed=()):
    folder.mkdir()
    figure = style.new_figure(height=1, width=2)
    panels = figure.subplot_mosaic("a")
    panels["a"].set_xlabel(style.time_label("gap"))
    style.panel_letters(panels)
    paths = [folder / "figure.pdf", folder / "figure.png"]
    outputs = Named(pdf=paths[0], png=paths[1])
    style.save(figure, Job(outputs=outputs, preset=preset, changed_settings=changed))
    return [path.read_bytes() for path in paths]


def test_files_depend_on_the_preset_but_not_on_the_date(tmp_path, monkeypatch):
    first = draw(tmp_path / "first", "quick")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    assert draw(tmp_path / "again", "quick") == first
    for other in (draw(tmp_path / "a", "laptop"), draw(tmp_path / "b", "quick", ['seed="$"'])):
        assert all(old != new for old, new in zip(first, other, strict=True))


def test_a_band_is_the_spread_of_the_replicates_about_their_mean():
    rows = pd.DataFrame({"x": [0, 0, 0, 1, 1, 1, 1], "y": [1, 2, 3, 2, 4, 6, None]})
    axes = style.new_figure(1).subplots()
    mean_with_band(axes, rows, "x", "y", **look("Modularity"))
    assert axes.lines[0].get_ydata().tolist() == [2, 4]
    corners = {tuple(corner) for corner in axes.collections[0].get_paths()[0].vertices}
    assert corners == {(0, 1), (0, 3), (1, 2), (1, 6)}
    axes.set_yscale("log")
    with pytest.raises(ValueError, match="after drawing"):
        mean_with_band(axes, rows, "x", "y")


def test_no_two_methods_share_a_colour():
    colours = [colour for colour, _ in METHODS.values()] + list(SPARE)
    stated = {one.title.partition(",")[0]: one.look for one in baselines().values()}
    colours += [own["color"] for own in stated.values() if own]
    assert len({*colours, UNLISTED}) == len(colours) + 1


def test_every_method_of_figure_s2_has_a_line_of_its_own():
    settings = load_config({"preset": "full"}, Path(__file__).resolve().parents[2])["figure_s2"]
    for benchmark in ("block_model", "lfr"):
        named = settings[benchmark]["baselines"].items()
        methods = [title(name, variant) for name, own in named for variant in variants(own)]
        methods += ["A method with no look", "Another"]
        axes = style.new_figure(1).subplots()
        runs = pd.DataFrame({"method": methods, "x": 0, "ari": 1, "status": "finished"})
        score_curves(axes, runs, "x")
        assert len({(line.get_color(), line.get_linestyle()) for line in axes.lines}) == len(
            methods
        )


@pytest.mark.parametrize(
    "drawings",
    [
        [("S2", names.LOWEST_VI), ("S3", names.GEOMETRIC), ("control 3", names.DEFAULT_LENGTHS)],
        [("S2", names.AUTOMATIC_SKETCH), ("S3", names.AUTOMATIC), ("control 3", names.AUTOMATIC)],
        [("S2", "Modularity"), ("S3", "Modularity, resolution 0.1")],
        [("S2", "Bethe Hessian"), ("3", "bethe_hessian")],
        [("S3", names.MARKOV), ("control 3", names.MARKOV)],
    ],
)
def test_a_method_is_drawn_in_one_colour_by_every_figure(drawings):
    draw = {
        "3": lambda axes, rows: overlap_curves(axes, rows, [*rows.rule]),
        "S2": lambda axes, rows: score_curves(axes, rows, "x"),
        "S3": lambda axes, rows: figure_s3._dots(axes, rows.assign(row=1, hindsight=False), "vi"),
        "control 3": figure_controls._simple_baselines,
    }
    numbers = dict.fromkeys(["x", "ari", "vi", "vi_sd", "overlap", "distance_to_limit"], [0.5])
    colours = set()
    for figure, method in drawings:
        words = {"method": method, "rule": method, "status": "finished", "choice": "chosen"}
        axes = style.new_figure(1).subplots()
        draw[figure](axes, pd.DataFrame(numbers | words))
        colours.add(to_hex(axes.lines[0].get_color()).upper())
    assert len(colours) == 1
    assert colours != {UNLISTED}
