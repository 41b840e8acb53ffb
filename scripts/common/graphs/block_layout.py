"""Where the four-block model is drawn: each block as a disc, each pair of blocks on one side."""

import numpy as np
import pandas as pd

from scripts.common.graphs.four_blocks import bundle_of
from scripts.common.graphs.generators import PlantedGraph

_CENTRES = np.array([-1.3 + 0.66j, -1.05 - 0.66j, 1.05 + 0.66j, 1.3 - 0.66j])
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def node_table(graph: PlantedGraph) -> pd.DataFrame:
    """Each node's block, its place in a matrix ordered by block, and its coordinates."""
    nodes = pd.DataFrame({"node": range(graph.n_nodes), "block": graph.blocks + 1})
    nodes["place"] = nodes["block"].rank(method="first").astype(int) - 1
    # A sunflower's spiral fills a disc evenly.
    turn = nodes.groupby("block").cumcount().to_numpy()
    radius = 0.54 * np.sqrt((turn + 0.5) / np.bincount(graph.blocks).max())
    points = _CENTRES[graph.blocks] + radius * np.exp(1j * _GOLDEN_ANGLE * turn)
    return nodes.assign(x=points.real.round(4), y=points.imag.round(4))


def edge_table(graph: PlantedGraph) -> pd.DataFrame:
    return pd.DataFrame(graph.edges, columns=["source", "target"]).assign(bundle=bundle_of(graph))
