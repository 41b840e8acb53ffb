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
from dynorc.graph.network import FAR
from dynorc.io.options import AUTO, Options
from dynorc.io.reader import read_all
from dynorc.loading import load
from dynorc.messages import about, counted, shown, warn_once_for_each_kind

_READING = [field.name for field in fields(Options)]
_COMPUTING = ["times", "time_unit", "method", "tolerance", "regularization"]


def read_networks(arguments: Namespace) -> dict[str, Network]:
    """The graphs by their files and their values of --by. A single network has the key ""."""
    options, more = _given(arguments, _READING), vars(arguments).get("more", [])
    if options.get("weight", AUTO).lower() == "none":
        options["weight"] = None
    unfit = arguments.directed or arguments.length or arguments.weight_as in FAR
    if "sparsify" in options and unfit:
        raise DynorcError("--sparsify takes undirected similarities, and no distances or lengths")
    return {
        ": ".join(filter(None, [name if more else "", key])): network
        for path, name in _file_keys([arguments.file, *more]).items()
        for key, network in _read(path, Options(**options), arguments, bool(more)).items()
    }


def _read(path: str, options: Options, arguments: Namespace, named: bool) -> dict[str, Network]:
    """The networks in one file. Says what was read."""
    readings, networks = read_all(path, options), {}
    for key, reading in readings.items():
        with about(f"{path}: graph {shown(key)}" if key else path):
            networks[key] = reading.network(arguments.weight_as, arguments.teleport)
    key, first = next(iter(readings.items()))
    said = first.table.notes
    among = f"{counted(len(readings), 'graph')}; {shown(key)} has " if key else ""
    notice(f"read {f'{path}: ' * named}{among}{first.summary(len(networks[key].edges))}")
    unsaid = {key: [x for x in y.table.notes if x not in said] for key, y in readings.items()}
    warn_once_for_each_kind(unsaid)
    return networks


def keywords(arguments: Namespace) -> dict[str, Any]:
    """The options with which to compute."""
    return _given(arguments, [*_COMPUTING, "seed", "jobs"]) | {"progress": on_terminal()}


def read_saved(arguments: Namespace, *also_refused: str) -> Any:
    """The curvature in a saved curvature or scan, or for `dynorc curvature` also a batch."""
    refused = [*_READING, "weight_as", "teleport", *_COMPUTING, *also_refused]
    if vars(arguments).get("positions"):
        refused.remove("decimal")
    for name in _given(arguments, refused):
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


def _file_keys(paths: list[str]) -> dict[str, str]:
    """Relative paths as typed. Absolute ones keep only the end that tells the files apart."""
    parts = {path: Path(path).parts for path in paths}
    for kept in range(1, max(map(len, parts.values())) + 1):
        keys = {x: Path(*parts[x][-kept:]).as_posix() if Path(x).anchor else x for x in parts}
        if len(set(keys.values())) == len(keys):
            return keys
    return {path: path for path in paths}  # one file, spelled in two ways


def _given(arguments: Namespace, names: list[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := vars(arguments).get(name)) is not None}
