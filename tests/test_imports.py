"""Imports point one way: from the command down to the graph, and from a figure back to the data."""

import re
import sys
import tomllib
from graphlib import TopologicalSorter

import pytest

from tests.import_graph import ROOT, code_files, imported_names, module_file

# A layer may import those before it, and never one after it.
LIBRARY = [
    "graph",
    "storage",
    "io",
    "diffusion",
    "transport",
    "curvature",
    "plot",
    "explore",
    "communities",
    "adapters",
    "cli",
]
BARRED = {
    "data": ["baselines", "experiments", "tables", "plots"],
    "baselines": ["tables", "plots"],
    "experiments": ["tables", "plots"],
    "tables": ["plots"],
    "plots": ["baselines", "data", "experiments", "raw"],
}


def modules(folder):
    paths = (path.relative_to(ROOT).with_suffix("") for path in (ROOT / folder).rglob("*.py"))
    names = (".".join(path.parts).removeprefix("src.").removesuffix(".__init__") for path in paths)
    return sorted(names)


def reached(folder, prefixes):
    """Each module under `folder` with the barred files that it imports, however indirectly."""
    starts = [name for name in modules(folder.rpartition("/")[0]) if lies_in(name, folder)]
    assert starts, f"{folder} holds no module"
    pairs = ((name, file) for name in starts for file in code_files(name))
    return [(name, file) for name, file in pairs if re.match(rf"({'|'.join(prefixes)})[/.]", file)]


def lies_in(module, folder):
    return re.match(rf"{folder}[/.]", module_file(module))


@pytest.mark.parametrize("layer", LIBRARY[:-1])
def test_a_layer_of_the_library_imports_none_above_it(layer):
    above = [f"src/dynorc/{name}" for name in LIBRARY[LIBRARY.index(layer) + 1 :]]
    assert not reached(f"src/dynorc/{layer}", above)


@pytest.mark.parametrize("stage", BARRED)
def test_a_stage_of_the_workflow_keeps_to_its_work(stage):
    barred = [f"scripts/{name}" for name in BARRED[stage]]
    if stage == "plots":  # a plot never computes
        barred += ["src/dynorc/transport", "src/dynorc/diffusion"]
    else:  # and nothing else draws
        names = {name for module in modules(f"scripts/{stage}") for name in imported_names(module)}
        assert not [name for name in names if re.match(r"matplotlib|dynorc\.(plot|explore)", name)]
    assert not reached(f"scripts/{stage}", barred)


def test_the_library_imports_only_what_it_declares():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = {re.match(r"\w+", line.replace("-", "_"))[0] for line in project["dependencies"]}
    allowed = {"dynorc", "ot", "llvmlite", *declared, *sys.stdlib_module_names}  # ot is POT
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
