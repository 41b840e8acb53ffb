"""Which of the project's files a module depends on, read from its import statements."""

import ast
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_FOLDERS = {"dynorc": "src", "scripts": "."}
# `Scan.explore` hands the result to the top layer, which it imports only when it is called.
_UPWARD = {"dynorc.explore.page.explore"}


@cache
def module_file(module: str) -> str | None:
    """The path from the project's root of one of our modules; None for any other name."""
    parts = module.split(".")
    if parts[0] not in _FOLDERS:
        return None
    stem = Path(_FOLDERS[parts[0]], *parts)
    for path in (stem / "__init__.py", stem.with_suffix(".py")):
        # Where file names ignore case, the class `Scan` must not pass for scan.py.
        if module == module.lower() and (ROOT / path).is_file():
            return path.as_posix()
    return None


@cache
def imported_names(module: str) -> frozenset[str]:
    """Every dotted name that the module imports, inside functions too."""
    file = module_file(module)
    assert file is not None
    package = module.split(".") if file.endswith("__init__.py") else module.split(".")[:-1]
    names: set[str] = set()
    for node in _statements(ast.parse((ROOT / file).read_bytes(), file)):
        if isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            above = package[: len(package) + 1 - node.level] if node.level else []
            base = ".".join([*above, *filter(None, [node.module])])
            names.update(f"{base}.{alias.name}" for alias in node.names)
    return frozenset(names - _UPWARD if module == "dynorc.communities.scales" else names)


@cache
def code_files(*modules: str) -> tuple[str, ...]:
    """The first module's file, then those of the others and of all they import, sorted."""
    for module in modules:
        if module_file(module) is None:
            raise ModuleNotFoundError(f"there is no module {module}")
    found: dict[str, str] = {}
    waiting = list(modules)
    while waiting:
        name = waiting.pop()
        if "." in name:  # importing a.b.c runs a and a.b first
            waiting.append(name.rpartition(".")[0])
        if name not in found and (file := module_file(name)):
            found[name] = file
            waiting.extend(imported_names(name))
    first = found.pop(modules[0])
    return (first, *sorted(found.values()))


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


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """All statements that can run, which leaves out those under `if TYPE_CHECKING`."""
    yield node
    for_types = isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING")
    for child in node.orelse if for_types else ast.iter_child_nodes(node):  # type: ignore[attr-defined]
        if not isinstance(child, ast.expr):
            yield from _statements(child)
