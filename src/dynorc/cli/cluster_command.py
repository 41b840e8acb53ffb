"""`dynorc cluster`"""

import errno
import os
from argparse import Namespace
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from dynorc.atomic import check_writable, staged_write
from dynorc.cli.console import on_terminal, report, tidy_interruption
from dynorc.cli.export import Export
from dynorc.cli.inputs import read_network, read_saved, refuse_overwriting
from dynorc.errors import DynorcError
from dynorc.storage.archive import is_archive

if TYPE_CHECKING:
    from dynorc.communities.scales import Scan

_FILES = {
    "communities.csv": Export.communities,
    "bottlenecks.csv": Export.bottlenecks,
    "network.graphml": Export.graphml,
    "scan.png": Export.picture,
    "scan.dynorc": Export.saved,
}


def run_cluster(arguments: Namespace) -> None:
    if not arguments.out:
        raise DynorcError("--out is empty: name a folder")
    folder, saved = Path(arguments.out), is_archive(arguments.file)
    _check_folder(folder)
    for name in _FILES:
        if not (saved and name == "scan.dynorc"):  # the new scan keeps the old one's curvature
            refuse_overwriting(arguments.file, folder / name)
    if saved:
        graph: object = read_saved(arguments)
        keywords = {"jobs": arguments.jobs, "progress": on_terminal()}
    else:
        graph, keywords = read_network(arguments)
    from dynorc.communities.scan import scan_communities  # slow, and needless for a refusal

    export = Export(scan_communities(graph, seed=arguments.seed, **keywords))
    folder.mkdir(parents=True, exist_ok=True)
    with tidy_interruption(), ExitStack() as batch:
        for name, write in _FILES.items():
            with staged_write(folder / name, batch) as stream:
                write(export, stream)
    report(f"{_summary(export.scan)}\nWrote {', '.join(_FILES)} in {folder}")


def _check_folder(folder: Path) -> None:
    """Try the files' places without making anything, as the input may yet be refused."""
    existing = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
    if not existing.is_dir():
        raise OSError(errno.ENOTDIR, os.strerror(errno.ENOTDIR), os.fspath(existing))
    if existing == folder:
        for name in _FILES:
            check_writable(folder / name)
        return
    try:
        check_writable(existing / folder.relative_to(existing).parts[0])
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(folder)) from None


def _summary(scan: "Scan") -> str:
    if not scan.robust:
        return f"No robust scale: {scan.reason}"
    lines = [f"Robust scales, best first (times in {scan.time_unit} units):"]
    for scale in scan.robust:
        lines.append(
            f"  scale_{scale.rank}: {scale.n_communities} communities at time {scale.time:.3g}, "
            f"lasting {scale.persistence:.1f} decades, VI between runs {scale.vi:.2f}"
        )
    network = scan.curvature.network
    if isolated := len(network.nodes) - len(set(network.edges.flat)):
        lines.append(f"Each count includes {isolated} isolated node(s), one community each.")
    return "\n".join(lines)
