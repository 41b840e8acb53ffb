"""The files that `dynorc cluster` writes."""

import json
import logging
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from dynorc.atomic import Drafts
from dynorc.cli.graphml import write_graphml
from dynorc.cli.ownership import RECORD, SCAN, checksum
from dynorc.cli.tables import Names, kappa_format, name_texts, write_lines
from dynorc.communities.bottlenecks import bottleneck_table
from dynorc.communities.scales import hierarchy_table
from dynorc.explore.findings import Findings

if TYPE_CHECKING:
    from dynorc.explore.picture import Picture


class Export:
    """matplotlib is slow to import, so the picture and the page are imported only when written."""

    def __init__(self, findings: Findings, raw_names: bool = False) -> None:
        self.findings, self.texts = findings, Names(raw_names)
        self.names = self.texts.cells(name_texts(findings.curvature.nodes))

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
        template = "%s" + ",%d" * len(scales) + ",%.3f" * len(scales) + "\n"
        write_lines(stream, template, self.names, *columns[0], *columns[1])

    def hierarchy(self, stream: BinaryIO) -> None:
        table = hierarchy_table(self.findings.scan.robust)
        stream.write(",".join(table).encode() + b"\n")
        write_lines(stream, "%d,%d,%d,%d,%.3f\n", *table.values())

    def bottlenecks(self, stream: BinaryIO) -> None:
        table = bottleneck_table(self.findings.curvature, self.findings.first, self.names)
        kappa = kappa_format(self.findings.curvature)
        cost = kappa.replace("f", "g")  # lengths may have any unit, so count digits, not decimals
        stream.write(",".join(table).encode() + b"\n")
        write_lines(stream, f"%d,%s,%s,%r,{kappa},%r,{cost},%d,%d\n", *table.values())

    def page(self, stream: BinaryIO) -> None:
        from dynorc.explore.page import page_bytes

        stream.write(page_bytes(self.findings))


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


def write_files(export: Export, folder: Path) -> None:
    """All of them or none, with the record by which the next run knows them."""
    record = {}
    with Drafts() as drafts:
        for name, write in FILES.items():
            with drafts.open(folder / name) as stream:
                write(export, stream)
            if draft := drafts.location(folder / name):
                record[name] = checksum(draft)
        with drafts.open(folder / RECORD) as stream:
            stream.write(json.dumps(record, indent=1).encode() + b"\n")
    export.texts.report()
