"""The files that `dynorc cluster` writes."""

import re
from functools import cached_property
from typing import TYPE_CHECKING, BinaryIO

import networkx as nx
import numpy as np

from dynorc.cli.tables import name_cells, name_texts, write_rows
from dynorc.curvature.result import time_index

if TYPE_CHECKING:
    from dynorc.communities.scales import Scan

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Export:
    def __init__(self, scan: "Scan") -> None:
        self.scan, self.curvature = scan, scan.curvature
        self.network = scan.curvature.network
        self.columns = {f"scale_{x.rank}": x.membership.tolist() for x in scan.robust}

    @cached_property
    def cells(self) -> list[str]:
        return name_cells(self.network.nodes)

    @cached_property
    def row(self) -> int:
        """The time to show: the best scale's, or else that at which the edges differ most."""
        if self.scan.robust:
            return time_index(self.curvature.times, self.scan.robust[0].time)
        return int(self.curvature.kappa.std(axis=1).argmax())

    def communities(self, stream: BinaryIO) -> None:
        write_rows(stream, [["node", *self.columns]])
        write_rows(stream, zip(self.cells, *self.columns.values(), strict=True))

    def bottlenecks(self, stream: BinaryIO) -> None:
        """Every edge, the least curved first."""
        kappa, mixing = self.curvature.kappa[self.row], self.curvature.mixing_times()
        time, pairs = self.curvature.times[self.row], self.curvature.pairs.tolist()
        order = np.argsort(kappa.round(9), kind="stable")  # rounding errors break no ties
        write_rows(stream, [["rank", "source", "target", "time", "kappa", "mixing_time"]])
        write_rows(
            stream,
            (
                (rank, *(self.cells[end] for end in pairs[edge]), time, kappa[edge], mixing[edge])
                for rank, edge in enumerate(order, 1)
            ),
        )

    def graphml(self, stream: BinaryIO) -> None:
        curvature, nodes = self.curvature, self.network.nodes
        graph = curvature.to_networkx(curvature.times[self.row])
        for scale in self.scan.robust:
            kappa = curvature.kappa[time_index(curvature.times, scale.time)].tolist()
            values = dict(zip(curvature.edges, kappa, strict=True))
            nx.set_edge_attributes(graph, values, f"kappa_scale_{scale.rank}")
        texts = [_NOT_IN_XML.sub(lambda x: repr(x[0])[1:-1], text) for text in name_texts(nodes)]
        means = curvature.node_curvature().iloc[self.row].tolist()
        for at, node in enumerate(nodes):
            graph.nodes[node].update({name: column[at] for name, column in self.columns.items()})
            graph.nodes[node]["label"] = texts[at]
            if not np.isnan(means[at]):
                graph.nodes[node]["curvature"] = means[at]
        for _, _, values in graph.edges(data=True):
            del values["error"]  # it may be infinite, which Gephi and Cytoscape cannot parse
        nx.write_graphml_xml(nx.relabel_nodes(graph, dict(zip(nodes, texts, strict=True))), stream)

    def picture(self, stream: BinaryIO) -> None:
        from dynorc.cli.picture import draw

        draw(self.scan, self.curvature.times[self.row]).savefig(stream, format="png", dpi=130)

    def saved(self, stream: BinaryIO) -> None:
        self.scan.save(stream)
