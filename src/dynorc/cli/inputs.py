"""The network or saved result that a command works on."""

from argparse import Namespace
from dataclasses import fields
from pathlib import Path
from typing import Any

from dynorc.cli.console import notice, on_terminal
from dynorc.curvature.result import Curvature
from dynorc.errors import DynorcError
from dynorc.graph import Network
from dynorc.io.options import AUTO, Options
from dynorc.io.reader import read
from dynorc.loading import load
from dynorc.messages import counted

_READING = [field.name for field in fields(Options)]
_COMPUTING = ["times", "time_unit", "method", "tolerance", "regularization"]
_DISTANCE_WORDS = ("dist", "length", "cost", "km", "metre", "meter", "mile")


def read_network(arguments: Namespace) -> tuple[Network, dict[str, Any]]:
    """The network, and the keywords with which to compute on it. Says what was read."""
    options = _given(arguments, _READING)
    if options.get("weight", AUTO).lower() == "none":
        options["weight"] = None
    reading = read(arguments.file, Options(**options))
    network = reading.network(arguments.weight_as, arguments.teleport)
    column = (reading.weight_column or "").lower()
    if not arguments.weight_as and any(word in column for word in _DISTANCE_WORDS):
        reading.table.notes.append(
            "large weights mean close; if they mean far, give --weight-as distance"
        )
    notice(f"read {reading.summary(len(network.edges))}")
    running = {"jobs": arguments.jobs, "progress": on_terminal()}
    return network, _given(arguments, [*_COMPUTING, "seed"]) | running


def read_saved(arguments: Namespace, *also_refused: str) -> Curvature:
    """The curvature in a saved curvature or scan."""
    for name in _given(arguments, [*_READING, "weight_as", "teleport", *_COMPUTING, *also_refused]):
        raise DynorcError(
            f"--{name.replace('_', '-')} cannot change the saved result {arguments.file}: "
            "leave it out, or give the network's own file"
        )
    result = load(arguments.file)
    curvature = result if isinstance(result, Curvature) else result.curvature
    notice(
        f"read a saved curvature: {counted(len(curvature.nodes), 'node')}, "
        f"{counted(len(curvature.pairs), 'edge')}, {counted(len(curvature.times), 'time')}"
    )
    return curvature


def refuse_overwriting(source: str, target: Path) -> None:
    if target.is_file() and target.samefile(source):
        raise DynorcError(f"writing {target} would replace the input: choose another --out")


def _given(arguments: Namespace, names: list[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := vars(arguments).get(name)) is not None}
