"""A hash of the code behind a user's method, so that any edit to it runs the method again."""

import ast
import hashlib
import sys
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from importlib.machinery import PathFinder
from pathlib import Path


@cache
def source_hash(file: Path) -> str:
    """The file, the user's own modules that it imports, and the versions of installed packages."""
    digest, files, seen = hashlib.sha256(), [file], set(sys.stdlib_module_names)
    for path in files:  # the list grows as we go
        digest.update(content := path.read_bytes())
        for name in sorted(set(_imported(content)) - seen):
            seen.add(name)
            found = PathFinder.find_spec(name, [*sys.path, str(file.parent)])
            if found is None:
                continue
            if "site-packages" in Path(found.origin or "").parts:
                packages = sorted(set(_distributions().get(name, [])))
                digest.update(" ".join(map(metadata.version, packages)).encode())
            elif folders := found.submodule_search_locations:
                files += sorted(p for f in folders for p in Path(f).rglob("*.py") if p.is_file())
            elif found.origin:
                files.append(Path(found.origin))
    return digest.hexdigest()


def _imported(content: bytes) -> Iterator[str]:
    try:
        tree = ast.parse(content)
    except (SyntaxError, ValueError):
        return  # the trial run reports it
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield node.module.partition(".")[0]


_distributions = cache(metadata.packages_distributions)
