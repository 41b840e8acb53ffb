"""GraphML for Gephi and Cytoscape, written straight from the arrays.

networkx's writer takes many seconds for 150,000 edges, and 0.6 GB of memory.
"""

import re
from collections.abc import Sequence
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from dynorc import __version__
from dynorc.cli.lines import Texts, write_lines
from dynorc.cli.tables import kappa_format
from dynorc.communities.bottlenecks import ranking
from dynorc.curvature.result import time_index
from dynorc.explore.findings import Findings
from dynorc.graph import Floats, Indices, Network
from dynorc.graph.pairs import find_pairs

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# A parser would turn the white space into plain spaces, and drop a byte-order mark.
_REFERENCES = {ord(character): f"&#{ord(character)};" for character in '&<>"\t\n\r\ufeff'}
_TYPES = {"%s": "string", "%d": "long"}


def write_graphml(stream: BinaryIO, findings: Findings) -> None:
    curvature, scales = findings.curvature, findings.scales
    network, number = curvature.network, kappa_format(curvature)
    bottlenecks = ranking(findings.scan)
    names, settings = Texts(_identifiers(findings.names)), _settings(findings, bottlenecks.row)
    ends, weights, places = _links(network)
    if not np.array_equal(network.edges, curvature.pairs):
        places = find_pairs(ends, curvature.pairs)
    rows = {f"kappa_{name}": time_index(curvature.times, x.time) for name, x in scales.items()}
    values = {x: curvature.kappa[y][places] for x, y in ({"kappa": bottlenecks.row} | rows).items()}
    formats = {
        "graph": {name: "%s" if isinstance(x, str) else "%r" for name, x in settings.items()},
        "node": {"label": "%s"} | dict.fromkeys(scales, "%d") | {"curvature": number},
        "edge": dict.fromkeys(weights, "%r") | dict.fromkeys(values, number),
    }
    formats["edge"]["separation"], values["separation"] = "%.9f", bottlenecks.separation[places]

    def data(owner: str) -> list[str]:
        cells = enumerate(formats[owner].values())
        return [f'<data key="{owner[0]}{at}">{cell}</data>' for at, cell in cells]

    opening = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(key for owner, cells in formats.items() for key in _keys(owner, cells)),
        f'<graph edgedefault="{"directed" if network.direction else "undirected"}">',
        "".join(data("graph")) % tuple(settings.values()),
    ]
    stream.write("\n".join([*opening, ""]).encode())

    *labels, mean = data("node")
    tips, kappa = curvature.pairs.ravel(), curvature.kappa[bottlenecks.row].repeat(2)
    sums, degrees = (np.bincount(tips, x, len(network.nodes)).tolist() for x in (kappa, None))
    means = Texts(mean % (x / n) if n else "" for x, n in zip(sums, degrees, strict=True))
    nodes: list[Any] = [names.each(), names.each(), *(x.membership for x in scales.values())]
    write_lines(stream, f'<node id="%s">{"".join(labels)}%s</node>\n', *nodes, means.each())
    edge = f'<edge source="%s" target="%s">{"".join(data("edge"))}</edge>\n'
    write_lines(stream, edge, names[ends[:, 0]], names[ends[:, 1]], *(weights | values).values())
    stream.write(b"</graph>\n</graphml>\n")


def _links(network: Network) -> tuple[Indices, dict[str, Floats], NDArray[np.intp]]:
    """Each edge or arc, its weight and length under the user's and the usual names, and its row.

    Even an unweighted network gets weights, so that no reader takes the curvature for them.
    """
    ends, weight, rows = network.links()
    names = network.weighting
    # A column called length would be read back as the lengths.
    columns = {} if names.weight in (None, "length") else {str(names.weight): weight}
    if names.length not in (None, names.weight):
        columns |= dict.fromkeys([str(names.length), "length"], network.length[rows])
    return ends, columns | {"weight": weight}, rows


def _settings(findings: Findings, row: int) -> dict[str, str | float]:
    """What the values belong to, and what dynorc needs to read the network back as it was."""
    curvature, weighting = findings.curvature, findings.curvature.network.weighting
    settings: dict[str, str | float] = {
        "written_by": f"dynorc {__version__}",
        "method": curvature.method.translate(_REFERENCES),
        "time": float(curvature.times[row]),
        "time_unit": curvature.time_unit.translate(_REFERENCES),
        "weight_as": str(weighting.weight_as),
    }
    if weighting.length is not None and weighting.length == weighting.weight:
        settings["length"] = "weight"
    if (direction := curvature.network.direction) is not None:
        settings["teleport"] = float(direction.teleport)
    return settings


def _keys(owner: str, formats: dict[str, str]) -> list[str]:
    kinds = (_TYPES.get(cell, "double") for cell in formats.values())
    return [
        f'<key id="{owner[0]}{at}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>'
        for at, (name, kind) in enumerate(zip(_identifiers([*formats]), kinds, strict=True))
    ]


def _identifiers(names: Sequence[str]) -> list[str]:
    """Names as XML. One that XML cannot hold is spelled out, and numbered if it then has a twin."""
    texts, joined = list(names), "".join(names)
    if not _NOT_IN_XML.search(joined) and not any(chr(code) in joined for code in _REFERENCES):
        return texts
    taken = set(texts)
    for at, text in enumerate(texts):
        if (spelled := _NOT_IN_XML.sub(lambda found: repr(found[0])[1:-1], text)) != text:
            texts[at], copy = spelled, 1
            while texts[at] in taken:
                copy += 1
                texts[at] = f"{spelled} ({copy})"
            taken.add(texts[at])
    return [text.translate(_REFERENCES) for text in texts]
