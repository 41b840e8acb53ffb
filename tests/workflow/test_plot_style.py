from scripts.plots import style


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
