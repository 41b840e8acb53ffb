"""Imports point one way, from the command down to the graph."""

import re
import sys
import tomllib
from graphlib import TopologicalSorter

import pytest

from tests.import_graph import ROOT, imported_names, module_file, modules, reached

# A layer may import those before it, and never one after it.
LIBRARY = [
    "graph",
    "storage",
    "io",
    "diffusion",
    "transport",
    "curvature",
    "communities",
    "adapters",
    "drawing",
    "plot",
    "explore",
    "cli",
]


@pytest.mark.parametrize("layer", LIBRARY[:-1])
def test_a_layer_of_the_library_imports_none_above_it(layer):
    above = [f"src/dynorc/{name}" for name in LIBRARY[LIBRARY.index(layer) + 1 :]]
    assert not reached(f"src/dynorc/{layer}", above)


def test_the_library_imports_only_what_it_declares():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = {re.match(r"\w+", line.replace("-", "_"))[0] for line in project["dependencies"]}
    allowed = {
        "dynorc",
        "ot",
        "bs4",
        "llvmlite",
        *declared,
        *sys.stdlib_module_names,
    }  # POT, Beautiful Soup
    for module in modules("src"):
        optional = {"anndata", "joblib", "sklearn"} if "adapters" in module else set()
        assert {name.split(".")[0] for name in imported_names(module)} <= allowed | optional, module


def test_the_library_hides_no_import_from_these_tests():
    """Only the package's root may import by name, to keep `import dynorc` quick."""
    sources = {name: (ROOT / module_file(name)).read_text("utf-8") for name in modules("src")}
    by_name = [
        name for name, text in sources.items() if re.search("import_module|__import__", text)
    ]
    assert by_name == ["dynorc"]


def test_no_modules_import_each_other():
    graph = {
        module_file(module): {
            module_file(name) or module_file(name.rpartition(".")[0] or name)
            for name in imported_names(module)
        }
        - {None, module_file(module)}
        for module in modules("src") + modules("scripts")
    }
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)
