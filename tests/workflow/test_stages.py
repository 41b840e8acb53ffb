"""Imports point one way: from a figure to what all share, and from a plot to tables alone."""

import re

from tests.import_graph import code_files, imported_names, modules, reached

MODULES = [name for name in modules("scripts") if not name.startswith("scripts.site")]
PLOTS = [name for name in MODULES if re.search(r"\.plot", name)]


def test_a_plot_never_computes():
    barred = r"src/dynorc/(transport|diffusion)|scripts/(baselines|common/(raw|graphs|modes))"
    assert len(PLOTS) > 10
    assert not [
        (name, file) for name in PLOTS for file in code_files(name) if re.match(barred, file)
    ]


def test_nothing_else_draws():
    drawing = r"matplotlib|dynorc\.explore|scripts\..*\.plot"
    others = (name for name in MODULES if name not in PLOTS)
    assert not [name for name in others if any(re.match(drawing, x) for x in imported_names(name))]


def test_what_is_shared_depends_on_no_figure():
    for folder in ("scripts/common", "scripts/baselines", "scripts/audit"):
        assert not reached(folder, [r"scripts/figure_\w+", r"scripts/own_\w+"])
