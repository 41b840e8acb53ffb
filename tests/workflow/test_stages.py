"""Imports point one way, from a figure back to the data."""

import re

import pytest

from tests.import_graph import imported_names, modules, reached

BARRED = {
    "data": ["baselines", "experiments", "tables", "plots"],
    "baselines": ["tables", "plots"],
    "experiments": ["tables", "plots"],
    "tables": ["plots"],
    "plots": ["baselines", "data", "experiments", "raw"],
}


@pytest.mark.parametrize("stage", BARRED)
def test_a_stage_of_the_workflow_keeps_to_its_work(stage):
    barred = [f"scripts/{name}" for name in BARRED[stage]]
    if stage == "plots":  # a plot never computes
        barred += ["src/dynorc/transport", "src/dynorc/diffusion"]
    else:  # and nothing else draws
        names = {name for module in modules(f"scripts/{stage}") for name in imported_names(module)}
        assert not [name for name in names if re.match(r"matplotlib|dynorc\.(plot|explore)", name)]
    assert not reached(f"scripts/{stage}", barred)
