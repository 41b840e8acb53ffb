"""What the files in scripts/baselines say of themselves.

They are read and not run, so that planning a run or drawing a figure loads no method's packages.
"""

import ast
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from scripts.common.job import JobError

READS_CODE_IN = "scripts/baselines/"  # tells the runner that these files count as loaded
_ROOT = Path(__file__).parents[3]
_TYPES = {"int": "integer", "float": "number", "str": "string", "bool": "boolean"}


@dataclass(frozen=True)
class Baseline:
    title: str
    source: str
    code: str  # whose code runs
    in_paper: bool
    look: dict[str, Any]  # of its line, in matplotlib's words
    variant_looks: dict[str, dict[str, Any]]
    parameters: dict[str, Any]  # a JSON Schema of its settings
    needs_count: bool  # it defines `told`, since it must be told how many communities to find


@cache
def baselines() -> dict[str, Baseline]:
    paths = sorted(_ROOT.glob(f"{READS_CODE_IN}[!_.]*.py"))
    return {path.stem: _described(path) for path in paths}


def title(name: str, variant: Mapping[str, Any] | None = None) -> str:
    """Such as 'Modularity, resolution 0.1' for one of the runs that a list of values asks for."""
    return baselines()[name].title + variant_suffix(variant or {})


def variant_suffix(variant: Mapping[str, Any]) -> str:
    return "".join(
        f", {key.replace('_', ' ')} {format(value, 'g' if isinstance(value, float) else '')}"
        for key, value in variant.items()
    )


def titled(method: str) -> Baseline | None:
    """The baseline behind a name in the tables. Of two that fit, the longer title."""
    fitting = [one for one in baselines().values() if f"{method},".startswith(f"{one.title},")]
    return max(fitting, key=lambda one: len(one.title), default=None)


def _described(path: Path) -> Baseline:
    shown = READS_CODE_IN + path.name
    try:
        body = ast.parse(path.read_bytes()).body
    except SyntaxError as error:
        raise JobError(f"{shown}, line {error.lineno}: {error.msg}") from None
    functions = {node.name: node for node in body if isinstance(node, ast.FunctionDef)}
    values = {ast.unparse(n.targets[0]): n.value for n in body if isinstance(n, ast.Assign)}
    if "communities" not in functions:
        raise JobError(f"{shown} must define communities(adjacency, seed, **parameters)")

    def stated(name: str, kind: type, default: Any = None) -> Any:
        try:
            value = ast.literal_eval(values[name]) if name in values else default
        except ValueError:
            value = None
        if not isinstance(value, kind):
            raise JobError(f"{shown} must set {name} to a plain {kind.__name__}")
        return value

    return Baseline(
        title=stated("TITLE", str),
        source=stated("SOURCE", str),
        code=stated("CODE", str, "this project"),
        in_paper=stated("IN_PAPER", bool),
        look=stated("LOOK", dict, {}),
        variant_looks=stated("VARIANT_LOOKS", dict, {}),
        parameters=_schema(functions["communities"].args, stated("RANGES", dict, {})),
        needs_count="told" in functions,
    )


def _schema(arguments: ast.arguments, ranges: Mapping[str, Any]) -> dict[str, Any]:
    """Each parameter takes a value of its annotated type and its range, or a list of them."""
    properties = {}
    for argument in (*arguments.args[2:], *arguments.kwonlyargs):
        annotation = ast.unparse(argument.annotation) if argument.annotation else ""
        kind = _TYPES.get(annotation)
        one = ({"type": kind} if kind else {}) | ranges.get(argument.arg, {})
        properties[argument.arg] = {
            "if": {"type": "array"},
            "then": {"items": one, "minItems": 1},
            "else": one,
        }
    open_ended = arguments.kwarg is not None
    return {"type": "object", "properties": properties, "additionalProperties": open_ended}
