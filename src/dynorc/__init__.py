"""Dynamical Ollivier-Ricci curvature and multiscale communities of networks."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dynorc import plot as plot
    from dynorc.adapters.estimator import CurvatureClustering as CurvatureClustering
    from dynorc.adapters.single_cell import cluster_anndata as cluster_anndata
    from dynorc.communities.scales import Scale as Scale
    from dynorc.communities.scales import Scan as Scan
    from dynorc.communities.scan import scan_communities as scan_communities
    from dynorc.curvature.batch import batch_curvature as batch_curvature
    from dynorc.curvature.batch_result import Batch as Batch
    from dynorc.curvature.classical import forman_curvature as forman_curvature
    from dynorc.curvature.classical import lazy_walk_curvature as lazy_walk_curvature
    from dynorc.curvature.classical import lin_lu_yau_curvature as lin_lu_yau_curvature
    from dynorc.curvature.dynamical import edge_curvature as edge_curvature
    from dynorc.curvature.flow import ricci_flow as ricci_flow
    from dynorc.curvature.measures import diffusion_measures as diffusion_measures
    from dynorc.curvature.measures import transport_plan as transport_plan
    from dynorc.curvature.result import Curvature as Curvature
    from dynorc.curvature.separation import bottlenecks as bottlenecks
    from dynorc.errors import DynorcError as DynorcError
    from dynorc.errors import DynorcWarning as DynorcWarning
    from dynorc.graph.sparsify import sparsify as sparsify
    from dynorc.io.reader import read_graph as read_graph
    from dynorc.loading import load as load

__version__ = "0.2.0"

# Loaded on first use, so that each task pays only for the imports that it needs.
_HOMES = {
    "Batch": "curvature.batch_result",
    "batch_curvature": "curvature.batch",
    "bottlenecks": "curvature.separation",
    "cluster_anndata": "adapters.single_cell",
    "Curvature": "curvature.result",
    "CurvatureClustering": "adapters.estimator",
    "DynorcError": "errors",
    "DynorcWarning": "errors",
    "diffusion_measures": "curvature.measures",
    "edge_curvature": "curvature.dynamical",
    "forman_curvature": "curvature.classical",
    "lazy_walk_curvature": "curvature.classical",
    "lin_lu_yau_curvature": "curvature.classical",
    "load": "loading",
    "read_graph": "io.reader",
    "ricci_flow": "curvature.flow",
    "Scale": "communities.scales",
    "Scan": "communities.scales",
    "scan_communities": "communities.scan",
    "sparsify": "graph.sparsify",
    "transport_plan": "curvature.measures",
}
# CurvatureClustering is left out, so that `import *` works without scikit-learn.
__all__ = sorted({*_HOMES, "plot"} - {"CurvatureClustering"})


def __getattr__(name: str) -> Any:
    if name == "plot":
        return import_module("dynorc.plot")
    if name in _HOMES:
        return getattr(import_module(f"dynorc.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'dynorc' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
