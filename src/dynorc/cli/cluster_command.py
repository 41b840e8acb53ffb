"""`dynorc cluster`"""

import errno
import os
from argparse import Namespace
from contextlib import ExitStack
from pathlib import Path

from dynorc.atomic import check_writable, staged_write
from dynorc.cli.console import report, tidy_interruption
from dynorc.cli.export import FILES, Export
from dynorc.cli.inputs import keywords, read_networks, read_saved, refuse_overwriting
from dynorc.cli.node_files import read_label_texts, read_positions
from dynorc.errors import DynorcError
from dynorc.explore.findings import Findings
from dynorc.explore.summary import summary
from dynorc.storage.archive import is_archive


def run_cluster(arguments: Namespace) -> None:
    if not arguments.out:
        raise DynorcError("--out is empty: name a folder")
    folder, saved = Path(arguments.out), is_archive(arguments.file)
    _check_folder(folder)
    for name in FILES:
        if not (saved and name == "scan.dynorc"):  # the new scan keeps the old one's curvature
            refuse_overwriting(arguments.file, folder / name)
        for path in filter(None, [arguments.labels, arguments.positions]):
            refuse_overwriting(path, folder / name)
    graph = read_saved(arguments) if saved else read_networks(arguments)[""]
    labels = read_label_texts(arguments.labels, graph.nodes) if arguments.labels else None
    positions = read_positions(arguments.positions, graph.nodes) if arguments.positions else None
    from dynorc.communities.scan import scan_communities  # slow, and needless for a refusal

    scan = scan_communities(graph, **keywords(arguments))
    requested, refusal = None, None
    if arguments.communities is not None:
        try:
            requested = scan.partition(arguments.communities)
        except DynorcError as error:
            refusal = f"--communities {arguments.communities}: {error}"
    findings = Findings(scan, requested, labels, positions)
    export = Export(findings)
    folder.mkdir(parents=True, exist_ok=True)
    with tidy_interruption(), ExitStack() as batch:
        for name, write in FILES.items():
            with staged_write(folder / name, batch) as stream:
                write(export, stream)
    text = summary(findings, arguments.method == "auto")
    report(f"{text}\n\nWrote {', '.join(FILES)} in {folder}")
    if refusal:
        raise DynorcError(
            f"{refusal} (the other results were written; to try another number without computing "
            f"the curvature again, give {folder / 'scan.dynorc'} as the input)"
        )


def _check_folder(folder: Path) -> None:
    """Try the files' places without making anything, as the input may yet be refused."""
    existing = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
    if not existing.is_dir():
        raise OSError(errno.ENOTDIR, os.strerror(errno.ENOTDIR), os.fspath(existing))
    if existing == folder:
        for name in FILES:
            check_writable(folder / name)
        return
    try:
        check_writable(existing / folder.relative_to(existing).parts[0])
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(folder)) from None
