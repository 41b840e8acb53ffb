"""Lancichinetti-Fortunato-Radicchi benchmark graphs, from NetworKit's generator.

networkx's generator is not used: asked for a mixing of 0.5 at these sizes, it gives about 0.73.
"""

import numpy as np

from scripts.common.graphs.generators import PlantedGraph

_ATTEMPTS = 1000


def lfr_graph(
    n_nodes: int,
    mixing: float,
    seed: int | np.random.Generator,
    *,
    mean_degree: int,
    max_degree: int,
    degree_exponent: float,
    community_sizes: tuple[int, int],
    size_exponent: float,
) -> PlantedGraph:
    """One graph. `graph.between.mean()` is the mixing that it really has.

    At low mixing most draws put a hub in no community large enough for it, and are drawn again.
    """
    import networkit

    networkit.setNumberOfThreads(1)
    for attempt in np.random.default_rng(seed).integers(2**31, size=_ATTEMPTS):
        networkit.setSeed(int(attempt), False)
        generator = networkit.generators.LFRGenerator(n_nodes)
        generator.generatePowerlawDegreeSequence(mean_degree, max_degree, -degree_exponent)
        generator.generatePowerlawCommunitySizeSequence(*community_sizes, -size_exponent)
        generator.setMu(mixing)
        try:
            generator.run()
        except RuntimeError as error:
            if "not realizable" not in str(error):
                raise
            continue
        edges = np.unique(np.sort(list(generator.getGraph().iterEdges()), axis=1), axis=0)
        blocks = np.unique(generator.getPartition().getVector(), return_inverse=True)[1]
        return PlantedGraph(edges, blocks)
    raise ValueError(
        f"no LFR graph with mixing {mixing} came out of {_ATTEMPTS} draws: "
        "raise the mixing or the largest community size, or lower the largest degree"
    )
