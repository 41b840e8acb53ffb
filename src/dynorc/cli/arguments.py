"""The command's options and help."""

import argparse
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NoReturn

from dynorc import __version__
from dynorc.errors import DynorcError

_EXAMPLES = {
    "curvature": """\
  dynorc curvature contacts.csv --times 0.1,1,10 > curvature.csv
  dynorc curvature roads.xlsx --weight km --weight-as length --out roads.dynorc
  dynorc curvature cohort.csv --by subject --times 1 --out cohort.dynorc
  dynorc curvature large.txt.gz --times 3,10 --method sketch --out large.dynorc""",
    "cluster": """\
  dynorc cluster contacts.csv --out scales
  dynorc cluster links.csv --source from --target to --directed --out scales
  dynorc cluster contacts.csv --communities 6 --labels classes.csv --out scales
  dynorc cluster calls.tsv --weight minutes --merge sum --seed 1 --out scales
  dynorc cluster correlations.csv --sparsify --out scales
  dynorc cluster roads.dynorc --out scales""",
}
_FILE = (
    "an edge list or adjacency matrix (CSV, TSV, spaces, xlsx), or a GML, GraphML, GEXF, Pajek, "
    "SIF or Matrix Market file, plain or gzipped; a saved array (npy, npz, mat); or a saved result"
)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today could be ambiguous beside a later option.
        layout = argparse.RawDescriptionHelpFormatter
        super().__init__(allow_abbrev=False, formatter_class=layout, **settings)

    def error(self, message: str) -> NoReturn:
        raise DynorcError(f"{message} (see {self.prog} --help)")


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = _Parser(
        prog="dynorc",
        description="Dynamical Ollivier-Ricci curvature and multiscale communities of a network.",
        epilog="examples:\n" + "\n".join(_EXAMPLES.values()),
    )
    parser.add_argument("--version", action="version", version=f"dynorc {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    curvature = _command(commands, "curvature", "Print each edge's curvature at each time, as CSV.")
    _add_curvature_options(curvature.add_argument)
    cluster = _command(commands, "cluster", "Find the network's scales and their communities.")
    _add_cluster_options(cluster.add_argument)
    for command in (curvature, cluster):
        _add_shared_options(command.add_argument)
        _add_reading_options(command.add_argument_group("reading options").add_argument)
    return parser.parse_args(argv)


def _command(commands: Any, name: str, purpose: str) -> argparse.ArgumentParser:
    command = commands.add_parser(
        name, help=purpose, description=purpose, epilog=f"examples:\n{_EXAMPLES[name]}"
    )
    command.add_argument("file", metavar="FILE", help=_FILE)
    return command


def _add_curvature_options(add: Callable[..., Any]) -> None:
    add("more", metavar="FILE", nargs="*", default=[], help="further graphs, one in each file")
    add("--by", metavar="COLUMN", help="the column that names each edge's graph, in a long table")
    add("--out", metavar="FILE", help="write CSV there, or with the suffix .dynorc save the result")
    add(
        "--method",
        choices=["exact", "sketch", "trimmed", "sinkhorn"],
        help="sketch is a fast estimate for large networks (default: exact)",
    )
    add("--seed", type=_at_least(0), metavar="N", help="fixes the sketch (default: 0)")
    add("--tolerance", type=float, metavar="X", help="largest error of trimmed (default: 0.001)")
    add("--regularization", type=float, metavar="X", help="entropic weight, needed by sinkhorn")


def _add_cluster_options(add: Callable[..., Any]) -> None:
    add("--out", metavar="DIR", required=True, help="folder for the tables, picture and scan")
    add(
        "--method",
        choices=["exact", "sketch", "auto"],
        help="sketch is a fast estimate, and auto, the default, is exact where that is quick",
    )
    add("--communities", type=_at_least(1), metavar="K", help="also find exactly K communities")
    add("--labels", metavar="FILE", help="known groups (node,label) to compare with the scales")
    add("--label-column", metavar="COLUMN", help="which column of --labels, by name or number")
    add("--positions", metavar="FILE", help="the nodes' places in the picture (columns node,x,y)")
    add("--seed", type=_at_least(0), default=0, metavar="N", help="fixes the result (default: 0)")


def _add_shared_options(add: Callable[..., Any]) -> None:
    add("--times", type=_times, metavar="T,T,...", help="default: chosen from the network")
    add("--time-unit", choices=["raw", "gap"], help="gap: in units of 1 / the spectral gap")
    add("--jobs", type=int, metavar="N", help="threads (default, or -1: every core allowed)")
    add("--force", action="store_true", help="also replace files that dynorc did not write")
    add("--raw-names", action="store_true", help="no apostrophe in CSV before names such as @user")
    add("--directed", action="store_true", default=None, help="follow the edges' directions")
    add("--teleport", type=float, metavar="X", help="a directed walk's chance of a jump (0.15)")
    add(
        "--sparsify",
        nargs="?",
        type=float,
        const=True,
        metavar="GAMMA",
        help="keep only the strongest of dense similarities; a larger GAMMA keeps more",
    )


def _add_reading_options(add: Callable[..., Any]) -> None:
    add("--source", metavar="COLUMN", help="where each edge starts, by name or number from 1")
    add("--target", metavar="COLUMN", help="where each edge ends")
    add(
        "--weight",
        metavar="COLUMN|none",
        help="by name or number (default: the one called weight, or the only one with numbers)",
    )
    add(
        "--weight-as",
        choices=["similarity", "length", "distance"],
        help="a large similarity w means close, and is the default unless the weights look like "
        "distances; a length, in any unit, has similarity 1/w, and a distance exp(-w)",
    )
    add("--length", metavar="COLUMN", help="a column that gives the edges' lengths separately")
    add("--merge", choices=["sum", "mean", "max"], help="combine repeated or reversed edges")
    add(
        "--format",
        metavar="NAME",
        type=str.lower,
        help="edgelist, matrix, csv, tsv, spaces, xlsx, gml, graphml, gexf, pajek, mtx or sif "
        "(default: told from the content)",
    )
    add(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether the first row names the columns (default: told from the content)",
    )
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--encoding", metavar="NAME", help="such as shift-jis (default: Unicode or Windows-1252)")
    add("--decimal", choices=["point", "comma"], help="settles numbers such as 1,234")


def _at_least(least: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        with suppress(ValueError):
            if int(text) >= least:
                return int(text)
        raise argparse.ArgumentTypeError(f"expected a whole number from {least} up, not {text!r}")

    return whole_number


def _times(text: str) -> list[float]:
    with suppress(ValueError):
        if not re.search(r",0\d", text):  # as in 1,000 or 0,05, which are one number each
            return [float(time) for time in text.split(",")]
    raise argparse.ArgumentTypeError(f"expected numbers such as 0.1,1,10, not {text!r}")
