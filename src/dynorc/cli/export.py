"""The files that `dynorc cluster` writes."""

import logging
from functools import cached_property
from typing import TYPE_CHECKING, BinaryIO

from dynorc.cli.cells import Texts
from dynorc.cli.findings import Findings
from dynorc.cli.graphml import write_graphml
from dynorc.cli.tables import name_cells, write_bottlenecks, write_communities

if TYPE_CHECKING:
    from dynorc.cli.picture import Picture


class Export:
    def __init__(self, findings: Findings) -> None:
        self.findings, self.curvature = findings, findings.curvature

    @cached_property
    def _names(self) -> Texts:
        return name_cells(self.curvature.nodes)

    @cached_property
    def _picture(self) -> "Picture":
        logging.getLogger("matplotlib").setLevel(logging.ERROR)  # it chats about fonts and caches
        from dynorc.cli.picture import Picture  # matplotlib is slow to import

        return Picture(self.findings)

    def communities(self, stream: BinaryIO) -> None:
        columns = {name: scale.membership for name, scale in self.findings.scales.items()}
        write_communities(stream, self._names, len(self.curvature.nodes), columns)

    def bottlenecks(self, stream: BinaryIO) -> None:
        write_bottlenecks(stream, self._names, self.curvature, self.findings.row)

    def graphml(self, stream: BinaryIO) -> None:
        write_graphml(stream, self.findings)

    def png(self, stream: BinaryIO) -> None:
        self._picture.save(stream, "png")

    def pdf(self, stream: BinaryIO) -> None:
        self._picture.save(stream, "pdf")

    def saved(self, stream: BinaryIO) -> None:
        self.findings.scan.save(stream)
