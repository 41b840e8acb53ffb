import pandas as pd
import pytest

from scripts.plots import style
from scripts.plots.methods import METHODS, UNLISTED, look
from scripts.plots.replicates import mean_with_band


def draw(folder, preset):
    folder.mkdir()
    figure = style.new_figure(height=1, width=2)
    panels = figure.subplot_mosaic("a")
    panels["a"].set_xlabel(style.time_label("gap"))
    style.panel_letters(panels)
    paths = [folder / "figure.pdf", folder / "figure.png"]
    style.save(figure, paths, preset)
    return [path.read_bytes() for path in paths]


def test_files_depend_on_the_preset_but_not_on_the_date(tmp_path, monkeypatch):
    first = draw(tmp_path / "first", "quick")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    assert draw(tmp_path / "again", "quick") == first
    other = draw(tmp_path / "other", "laptop")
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
    colours = [colour for colour, _ in METHODS.values()]
    assert len({*colours, UNLISTED}) == len(colours) + 1
