"""The networks or the saved result that a command works on."""

from argparse import Namespace
from dataclasses import fields
from pathlib import Path
from typing import Any

from dynorc.cli.console import notice, on_terminal
from dynorc.communities.scales import Scan
from dynorc.curvature.result import Curvature
from dynorc.errors import DynorcError
from dynorc.graph import Network
from dynorc.io.options import AUTO, Options
from dynorc.io.reader import read_all
from dynorc.loading import load
from dynorc.messages import about, counted, shown, warn_once_for_each_kind

_READING = [field.name for field in fields(Options)]
_COMPUTING = ["times", "time_unit", "method", "tolerance", "regularization"]
_DISTANCE_WORDS = ("dist", "length", "cost", "km", "metre", "meter", "mile")


def read_network(arguments: Namespace) -> tuple[Network, dict[str, Any]]:
    """The network, and the keywords with which to compute on it."""
    return read_networks(arguments.file, arguments)[""], keywords(arguments)


def read_networks(path: str, arguments: Namespace) -> dict[str, Network]:
    """A network for each value of --by, or else the file's only one. Says what was read."""
    options = _given(arguments, _READING)
    if options.get("weight", AUTO).lower() == "none":
        options["weight"] = None
    if "sparsify" in options and (
        arguments.directed or arguments.length or arguments.weight_as == "distance"
    ):
        raise DynorcError("--sparsify takes undirected similarities, and no distances or lengths")
    readings, networks = read_all(path, Options(**options)), {}
    for key, reading in readings.items():
        with about(f"{path}: graph {shown(key)}" if key else path):
            networks[key] = reading.network(arguments.weight_as, arguments.teleport)
    (key, first), *others = readings.items()
    column = (first.weight_column or "").lower()
    if not arguments.weight_as and any(word in column for word in _DISTANCE_WORDS):
        first.table.notes.append(
            "large weights mean close; if they mean far, give --weight-as distance"
        )
    among = f"{counted(len(readings), 'graph')}; {shown(key)} has " if key else ""
    notice(f"read {among}{first.summary(len(networks[key].edges))}")
    notes = {
        key: [x for x in each.table.notes if x not in first.table.notes] for key, each in others
    }
    warn_once_for_each_kind(notes)
    return networks


def keywords(arguments: Namespace) -> dict[str, Any]:
    return _given(arguments, [*_COMPUTING, "seed", "jobs"]) | {"progress": on_terminal()}


def read_saved(arguments: Namespace, *also_refused: str) -> Any:
    """The curvature in a saved curvature or scan, or for `dynorc curvature` also a batch."""
    for name in _given(arguments, [*_READING, "weight_as", "teleport", *_COMPUTING, *also_refused]):
        raise DynorcError(
            f"--{name.replace('_', '-')} cannot change the saved result {arguments.file}: "
            "leave it out, or give the network's own file"
        )
    result = load(arguments.file)
    result = result.curvature if isinstance(result, Scan) else result
    if arguments.command == "cluster" and not isinstance(result, Curvature):
        raise DynorcError(f"{arguments.file} holds several graphs: cluster takes one")
    notice(f"read the saved {repr(result).strip('<>')}")
    return result


def refuse_overwriting(source: str, target: Path) -> None:
    if target.is_file() and target.samefile(source):
        raise DynorcError(f"writing {target} would replace the input: choose another --out")


def _given(arguments: Namespace, names: list[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := vars(arguments).get(name)) is not None}
