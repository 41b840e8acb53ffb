"""The files that `dynorc cluster` writes."""

import json
import logging
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np

from dynorc.atomic import Drafts
from dynorc.cli.graphml import write_graphml
from dynorc.cli.lines import Picked, write_lines
from dynorc.cli.ownership import RECORD, SCAN, checksum
from dynorc.cli.tables import Names, kappa_format
from dynorc.communities.bottlenecks import bottleneck_columns, ranking
from dynorc.explore.findings import Findings
from dynorc.parallel import run_tasks

if TYPE_CHECKING:
    from dynorc.explore.picture import Picture


class Export:
    """matplotlib is slow to import, so the picture and the page are imported only when written."""

    def __init__(self, findings: Findings, raw_names: bool = False) -> None:
        self.findings, self.texts = findings, Names(raw_names)
        self.names = self.texts.cells([*findings.names, ""])  # position -1 is an empty cell

    @cached_property
    def picture(self) -> "Picture":
        logging.getLogger("matplotlib").setLevel(logging.ERROR)  # it chats about fonts and caches
        from dynorc.explore.picture import Picture

        return Picture(self.findings)

    def communities(self, stream: BinaryIO) -> None:
        scales = self.findings.scales
        header = ["node", *scales, *(f"confidence_{name}" for name in scales)]
        stream.write(",".join(header).encode() + b"\n")
        columns = [x.membership for x in scales.values()], [x.confidence for x in scales.values()]
        names = self.names[np.arange(len(self.findings.names))]
        template = "%s" + ",%d" * len(scales) + ",%.3f" * len(scales) + "\n"
        write_lines(stream, template, names, *columns[0], *columns[1])

    def hierarchy(self, stream: BinaryIO) -> None:
        table: dict[str, Any] = dict(self.findings.hierarchy)
        formats = dict.fromkeys(table, "%d") | {"support": "%.3f"}
        for name, column in self.findings.hierarchy.items():
            if name.startswith("central"):
                table[name] = self.names[column % len(self.names.lengths)]
            elif column.dtype.kind in "Ob":
                table[name] = self.texts.cells(map(str, column.tolist())).each()
        _write_table(stream, table, formats)

    def bottlenecks(self, stream: BinaryIO) -> None:
        curvature, positions = self.findings.curvature, np.arange(len(self.findings.names))
        table: dict[str, Any] = bottleneck_columns(
            self.findings.scan, self.findings.first, positions
        )
        table |= {end: self.names[table[end]] for end in ("source", "target")}
        formats = dict.fromkeys(table, "%d") | {"time": "%r", "mixing_time": "%r"}
        formats |= {"kappa": kappa_format(curvature), "separation": "%.9f"}
        # Lengths may have any unit, and the shortest edge's cost needs as many digits as its kappa.
        decimals = max(9 - int(np.floor(np.log10(curvature.distances.min()))), 1)
        formats["transport_cost"] = formats["kappa"].replace("9", str(decimals))
        _write_table(stream, table, formats)

    def page(self, stream: BinaryIO) -> None:
        from dynorc.explore.page import page_bytes

        stream.write(page_bytes(self.findings))


def _write_table(stream: BinaryIO, table: dict[str, Any], formats: dict[str, str]) -> None:
    fields = ("%s" if isinstance(x, Picked) else formats[name] for name, x in table.items())
    stream.write(",".join(table).encode() + b"\n")
    write_lines(stream, ",".join(fields) + "\n", *table.values())


FILES = {
    "communities.csv": Export.communities,
    "hierarchy.csv": Export.hierarchy,
    "bottlenecks.csv": Export.bottlenecks,
    "network.graphml": lambda export, stream: write_graphml(stream, export.findings),
    "scan.png": lambda export, stream: export.picture.save(stream, "png"),
    "scan.pdf": lambda export, stream: export.picture.save(stream, "pdf"),
    "explore.html": Export.page,
    SCAN: lambda export, stream: export.findings.scan.save(stream),
}


def write_files(export: Export, folder: Path, jobs: int | None = None) -> None:
    """All of them or none, with the record by which the next run knows them."""
    record: dict[str, int] = {}

    def write(names: list[str]) -> None:
        for name in names:
            with drafts.open(folder / name) as stream:
                FILES[name](export, stream)
            if draft := drafts.location(folder / name):
                record[name] = checksum(draft)

    ranking(export.findings.scan, jobs)  # kept for the files, which know nothing of --jobs
    drawn = ["scan.png", "scan.pdf"]  # they share a figure, and take the longest
    with Drafts() as drafts:
        run_tasks(write, [drawn, *([name] for name in FILES if name not in drawn)], jobs)
        with drafts.open(folder / RECORD) as stream:
            stream.write(json.dumps(record, indent=1, sort_keys=True).encode() + b"\n")
    export.texts.report()
