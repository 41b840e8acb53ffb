"""GraphML for Gephi and Cytoscape, written straight from the arrays."""

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from dynorc import __version__
from dynorc.cli.cells import FILLER, Cells, Texts, exact, side_by_side, whole, write_rows
from dynorc.cli.findings import Findings
from dynorc.cli.tables import kappa_format, name_texts
from dynorc.curvature.result import Curvature, time_index
from dynorc.graph import Floats, Indices, Network
from dynorc.graph.pairs import find_pairs

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# A parser would turn the white space into plain spaces, and drop a byte-order mark.
_REFERENCES = {ord(character): f"&#{ord(character)};" for character in '&<>"\t\n\r\ufeff'}


def write_graphml(stream: BinaryIO, findings: Findings) -> None:
    curvature, scales = findings.curvature, findings.scales
    network, number = curvature.network, kappa_format(curvature)
    names = Texts(_identifiers(network.nodes))
    ends, weights = _links(network)
    column = None if np.array_equal(ends, curvature.pairs) else find_pairs(ends, curvature.pairs)
    kappa_rows = {"kappa": findings.row} | {
        f"kappa_{name}": time_index(curvature.times, scale.time) for name, scale in scales.items()
    }
    weights = {name: values for name, values in weights.items() if name not in kappa_rows}
    means = _node_means(curvature, findings.row)
    settings = _settings(findings)
    keys = {
        "graph": {
            name: "string" if isinstance(x, str) else "double" for name, x in settings.items()
        },
        "node": {"label": "string"} | dict.fromkeys(scales, "long") | {"curvature": "double"},
        "edge": dict.fromkeys([*weights, *kappa_rows], "double"),
    }

    def nodes(rows: NDArray[np.intp]) -> list[str | Cells]:
        name = names[rows]
        values = [name, *(whole(scale.membership[rows]) for scale in scales.values())]
        mean = number(np.nan_to_num(means[rows]))
        mean = side_by_side(_data("n", [mean], first=len(values)), len(rows))
        mean[np.isnan(means[rows])] = FILLER  # an isolated node has none
        return ['<node id="', name, '">', *_data("n", values), mean, "</node>\n"]

    def edges(rows: NDArray[np.intp]) -> list[str | Cells]:
        source, target = (names[end] for end in ends[rows].T)
        pairs = rows if column is None else column[rows]
        kappa = {row: number(curvature.kappa[row, pairs]) for row in set(kappa_rows.values())}
        values = [exact(x[rows]) for x in weights.values()] + [
            kappa[x] for x in kappa_rows.values()
        ]
        tag: list[str | Cells] = ['<edge source="', source, '" target="', target, '">']
        return [*tag, *_data("e", values), "</edge>\n"]

    stream.write(
        _opening(keys, map(str, settings.values()), network.direction is not None).encode()
    )
    write_rows(stream, len(network.nodes), nodes, names.longest)
    write_rows(stream, len(ends), edges, names.longest)
    stream.write(b"</graph>\n</graphml>\n")


def _links(network: Network) -> tuple[Indices, dict[str, Floats]]:
    """Each edge or arc, with its weight and length under the user's names and the usual ones.

    Even an unweighted network gets weights, so that no reader takes the curvature for them.
    """
    ends, weight, rows = network.links()
    names = network.weighting
    columns = {} if names.weight is None else {str(names.weight): weight}
    if names.length not in (None, names.weight):
        columns |= dict.fromkeys([str(names.length), "length"], network.length[rows])
    return ends, columns | {"weight": weight}


def _settings(findings: Findings) -> dict[str, str | float]:
    """What the values belong to, and what dynorc needs to read the network back as it was."""
    curvature, weighting = findings.curvature, findings.curvature.network.weighting
    settings: dict[str, str | float] = {
        "written_by": f"dynorc {__version__}",
        "method": curvature.method,
        "time": findings.time,
        "time_unit": curvature.time_unit,
        "weight_as": weighting.weight_as,
    }
    if weighting.length is not None and weighting.length == weighting.weight:
        settings["length"] = "weight"
    if (direction := curvature.network.direction) is not None:
        settings["teleport"] = direction.teleport
    return settings


def _node_means(curvature: Curvature, row: int) -> Floats:
    n_nodes, ends = len(curvature.nodes), curvature.pairs.T
    totals = sum(np.bincount(end, curvature.kappa[row], n_nodes) for end in ends)
    with np.errstate(invalid="ignore"):
        return np.divide(totals, sum(np.bincount(end, minlength=n_nodes) for end in ends))


def _opening(keys: dict[str, dict[str, str]], settings: Iterable[str], directed: bool) -> str:
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(
            f'<key id="{owner[0]}{at}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>'
            for owner, kinds in keys.items()
            for at, (name, kind) in enumerate(
                zip(_identifiers([*kinds]), kinds.values(), strict=True)
            )
        ),
        f'<graph edgedefault="{"directed" if directed else "undirected"}">',
        *(f'<data key="g{at}">{text}</data>' for at, text in enumerate(_escaped(settings))),
    ]
    return "\n".join(lines) + "\n"


def _data(owner: str, columns: list[Cells], first: int = 0) -> list[str | Cells]:
    parts: list[str | Cells] = []
    for at, cells in enumerate(columns, first):
        parts += [f'<data key="{owner}{at}">', cells, "</data>"]
    return parts


def _identifiers(names: Sequence[Hashable]) -> list[str]:
    """Names as XML. One that XML cannot hold is spelled out, and numbered if it then has a twin."""
    texts = name_texts(names)
    if _NOT_IN_XML.search("".join(texts)):
        taken = set(texts)
        for at, text in enumerate(texts):
            if (spelled := _NOT_IN_XML.sub(lambda found: repr(found[0])[1:-1], text)) != text:
                texts[at], copy = spelled, 1
                while texts[at] in taken:
                    copy += 1
                    texts[at] = f"{spelled} ({copy})"
                taken.add(texts[at])
    return _escaped(texts)


def _escaped(texts: Iterable[str]) -> list[str]:
    return [text if text.isalnum() else text.translate(_REFERENCES) for text in texts]
