"""`dynorc cluster`"""

import errno
import os
import re
from argparse import Namespace
from pathlib import Path

from dynorc.atomic import check_writable
from dynorc.cli.console import HEARD, report, tidy_interruption
from dynorc.cli.export import FILES, Export, write_files
from dynorc.cli.inputs import keywords, read_networks, read_saved
from dynorc.cli.node_files import read_label_texts, read_positions
from dynorc.cli.ownership import RECORD, SCAN, refuse_foreign_files, refuse_input
from dynorc.contexts import holding
from dynorc.errors import DynorcError
from dynorc.explore.findings import Findings
from dynorc.explore.summary import summary
from dynorc.storage.archive import is_archive

_SUFFIXES = re.compile(r"(?<=.)(\.edges)?\.[a-z]\w*(\.(gz|bz2|xz))?$", re.IGNORECASE)


def run_cluster(arguments: Namespace) -> None:
    if not arguments.out:
        raise DynorcError("--out is empty: name a folder")
    if "" in (arguments.labels, arguments.positions):
        raise DynorcError("--labels or --positions is empty: name a file")
    if arguments.label_column is not None and arguments.labels is None:
        raise DynorcError("--label-column chooses a column of --labels, which is not given")
    folder, saved = Path(arguments.out), is_archive(arguments.file)
    _check_folder(folder)
    _check_files(folder, arguments, saved)
    labels, positions, reading = None, None, list[str]()
    with holding(HEARD, reading):
        graph = read_saved(arguments) if saved else read_networks(arguments)[""]
        if arguments.labels is not None:
            labels = read_label_texts(arguments.labels, graph.nodes, arguments.label_column)
        if arguments.positions is not None:
            positions = read_positions(arguments.positions, graph.nodes, arguments.decimal)
    from dynorc.communities.scan import scan_communities  # slow, and needless for a refusal

    scan = scan_communities(graph, **keywords(arguments))
    requested, refusal = None, None
    if arguments.communities is not None:
        try:
            requested = scan.partition(arguments.communities)
        except DynorcError as error:
            refusal = f"--communities {arguments.communities}: {error}"
    findings = Findings(scan, requested, labels, positions, *_for_the_page(arguments, reading))
    _check_files(folder, arguments, saved)  # hours may have passed
    folder.mkdir(parents=True, exist_ok=True)
    with tidy_interruption():
        write_files(Export(findings, arguments.raw_names), folder, arguments.jobs)
    text = summary(findings, not saved and arguments.method in (None, "auto"))
    report(f"{text}\n\nWrote {', '.join(FILES)} in {folder}")
    if refusal:
        raise DynorcError(
            f"{refusal} (the other results were written; to try another number without computing "
            f"the curvature again, give {folder / SCAN} as the input)"
        )


def _for_the_page(arguments: Namespace, notices: list[str]) -> tuple[str, list[str]]:
    """The network's name and the notices, without the user's folders, as the page gets mailed."""
    for path in filter(None, [arguments.file, arguments.labels, arguments.positions]):
        notices = [
            re.sub(f"^{re.escape(path)}(?=: )", lambda x: Path(x[0]).name, x) for x in notices
        ]
    return _SUFFIXES.sub("", Path(arguments.file).name), notices


def _check_files(folder: Path, arguments: Namespace, saved: bool) -> None:
    names, scan = list(FILES), folder / SCAN
    if saved and scan.is_file() and scan.samefile(arguments.file):
        names.remove(SCAN)  # the new scan keeps the old one's curvature
    for name in names:
        for path in filter(None, [arguments.file, arguments.labels, arguments.positions]):
            refuse_input(path, folder / name)
    if not arguments.force:
        refuse_foreign_files(folder, names)


def _check_folder(folder: Path) -> None:
    """Try the files' places without making anything, as the input may yet be refused."""
    existing = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
    if not existing.is_dir():
        raise OSError(errno.ENOTDIR, os.strerror(errno.ENOTDIR), os.fspath(existing))
    if existing == folder:
        for name in (*FILES, RECORD):
            check_writable(folder / name)
        return
    try:
        check_writable(existing / folder.relative_to(existing).parts[0])
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(folder)) from None
