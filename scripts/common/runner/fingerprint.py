"""Fingerprints of the code that a job needed, which tell whether an edit can change its result.

A job needs the modules that it loaded, and the pins of the packages that it loaded. A fingerprint
is a hash of a module's syntax tree, so it ignores comments, docstrings and layout. It leaves out
the wording of errors, and each plain top-level function or constant that no needed code names.
Classes and decorated functions always count, since a package may call them.
"""

import ast
import hashlib
import json
import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from scripts.common.runner.record import Record

REQUIREMENTS = "envs/run.txt"
_RUNNER = "scripts/common/runner/"  # what it does to a result is in scripts/common/conditions.py
_PIN = re.compile(r"^([\w.-]+)(?:\[.*\])?==[^\\\n]*", re.M)
Sources = Mapping[str, bytes]


class _Statement(NamedTuple):
    defines: str | None  # a plain function or constant, which counts only where it is named
    digest: str
    names: frozenset[str]


def read_sources(*folders: str) -> dict[str, bytes]:
    """The requirements and all our modules, as they are before a job starts."""
    paths = [path for folder in ("src", "scripts", *folders) for path in Path(folder).rglob("*.py")]
    # An editor's lock file is a link that leads nowhere.
    found = sorted(filter(Path.is_file, [*paths, Path(REQUIREMENTS)]))
    return {path.as_posix(): path.read_bytes() for path in found}


def describe_code(sources: Sources, job: Record, always: str = REQUIREMENTS) -> Record:
    """A record's `code` and `fingerprints`: those of the sources that this process has loaded.

    The requirements count too, and every file whose path begins with `always`, or with the
    `READS_CODE_IN` of a loaded module.
    """
    modules = [vars(module) for module in list(sys.modules.values()) if module]
    files = (module.get("__file__") for module in modules)
    loaded = {Path(file).resolve() for file in files if file and _may_be_ours(str(file))}
    counted = (REQUIREMENTS, always, *(module.get("READS_CODE_IN", always) for module in modules))
    used = {
        path: content
        for path, content in sources.items()
        if path.startswith(counted) or Path(path).resolve() in loaded
    }
    return {
        "code": {path: _digest(content) for path, content in used.items()},
        "fingerprints": fingerprints(used, job),
    }


def fingerprints(sources: Sources, job: Record) -> dict[str, str]:
    """A hash of what the job can reach in each file, from its `function` and its settings."""
    modules = {
        path: _pins(content, job["packages"])
        if path == REQUIREMENTS
        else _statements(path, content)
        for path, content in sources.items()
        if not path.startswith(_RUNNER)
    }
    # A job may look a function up by a name in its settings, as the baselines are.
    asked = json.dumps([job["function"], job["params"], job["wildcards"]])
    names = set(re.findall(r"\w+", asked))
    unreached = {statement for statements in modules.values() for statement in statements}
    while reached := set(_named(unreached, names)):
        unreached -= reached
        names.update(*(statement.names for statement in reached))
    return {
        path: _digest(" ".join(s.digest for s in statements if s not in unreached).encode())
        for path, statements in modules.items()
    }


def changed_code(record: Record) -> dict[str, str]:
    """The files in which this checkout would run other code than the job did, with their hashes."""
    sources = {path: Path(path).read_bytes() for path in record["code"] if Path(path).is_file()}
    now, then = {path: _digest(content) for path, content in sources.items()}, record["code"]
    edited = [path for path in then if now.get(path) != then[path]]
    if edited and "fingerprints" in record:  # format 1 has only the hashes of whole files
        now, then = fingerprints(sources, record), record["fingerprints"]
    return {path: now.get(path, "missing") for path in edited if now.get(path) != then.get(path)}


def revision(record_path: Path) -> str:
    """A value that stays as it is until the code that the job last needed changes.

    Snakemake takes it as a parameter, and so reruns the job. It cannot simply be a hash of that
    code, which is known only after a run: the job records the value that it was given instead.
    """
    try:
        record = json.loads(record_path.read_bytes())
        last, changed = record["revision"], changed_code(record)
    except (OSError, ValueError, KeyError, TypeError):
        return _whole_checkout()  # with no record to go by, any edit counts
    return _digest(json.dumps([last, changed]).encode())[:16] if changed else last


@cache
def _whole_checkout() -> str:
    return _digest(b"".join(read_sources().values()))[:16]


def _may_be_ours(file: str) -> bool:
    return "site-packages" not in file  # spares resolving thousands of paths


def _named(statements: set[_Statement], names: set[str]) -> Iterator[_Statement]:
    # f"_draw_{kind}" and f"{kind}_table" name every function that begins or ends so.
    starts = tuple(name for name in names if name.endswith("_") and name.strip("_"))
    ends = tuple(name for name in names if name.startswith("_") and name.strip("_"))
    for statement in statements:
        name = statement.defines
        if name is None or name in names or name.startswith(("__", *starts)) or name.endswith(ends):
            yield statement


def _pins(requirements: bytes, packages: Iterable[str]) -> list[_Statement]:
    loaded = set(map(_canonical, packages))
    return [
        _Statement(None, _digest(pin[0].strip().encode()), frozenset())
        for pin in _PIN.finditer(requirements.decode())
        if _canonical(pin[1]) in loaded
    ]


def _canonical(package: str) -> str:
    return re.sub(r"[-_.]+", "-", package).lower()


@cache
def _statements(path: str, content: bytes) -> list[_Statement]:
    try:
        module = ast.parse(content) if path.endswith(".py") else None
    except (SyntaxError, ValueError):
        module = None
    if module is None:
        return [_Statement(None, _digest(content), frozenset())]
    statements = []
    for node in module.body:
        if not _is_prose(node) and (defines := _plainly_defined(node)) != "__version__":
            names: set[str] = set()
            digest = _digest(ascii(_outline(node, names)).encode())
            statements.append(_Statement(defines, digest, frozenset(names)))
    return statements


def _plainly_defined(node: ast.stmt) -> str | None:
    """The name that a statement defines, if running it can have no other effect."""
    match node:
        case ast.FunctionDef(name=name, decorator_list=[]):
            return name
        case ast.Assign(targets=[ast.Name(id=name)], value=value):
            with suppress(ValueError, TypeError):
                ast.literal_eval(value)
                return name
    return None


def _outline(node: Any, names: set[str]) -> Any:
    """The tree as plain values, adding the names that it uses to `names`.

    Unlike `ast.dump`, it leaves out empty fields, and so is the same in every version of Python.
    """
    if isinstance(node, list):
        return [_outline(item, names) for item in node if not _is_prose(item)]
    if not isinstance(node, ast.AST):
        return node
    match node:
        case ast.Name(id=name) | ast.Attribute(attr=name) | ast.Constant(value=str(name)):
            names.update(re.split(r"[.:]", name))
        case ast.alias(name=name, asname=str()):
            names.add(name)
        case ast.Raise(exc=ast.Call(args=[ast.Constant(value=str()) | ast.JoinedStr()]) as error):
            error.args = []  # a message
        case ast.JoinedStr():  # some versions put empty strings between the parts
            node.values = [part for part in node.values if getattr(part, "value", None) != ""]
    fields = ((key, _outline(value, names)) for key, value in ast.iter_fields(node))
    return type(node).__name__, [field for field in fields if field[1] not in (None, [])]


def _is_prose(node: Any) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
