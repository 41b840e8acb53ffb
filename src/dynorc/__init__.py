"""Dynamical Ollivier-Ricci curvature and multiscale communities of networks."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dynorc import plot
    from dynorc.classical import lazy_walk_curvature, lin_lu_yau_curvature
    from dynorc.communities import Scale, Scan, scan_communities
    from dynorc.curvature import edge_curvature
    from dynorc.errors import DynorcError, DynorcWarning
    from dynorc.io import load, read_graph
    from dynorc.measures import diffusion_measures, transport_plan
    from dynorc.result import Curvature

__version__ = "0.1.0"

# Loaded on first use, so that each task pays only for the imports that it needs.
_HOMES = {
    "Curvature": "result",
    "DynorcError": "errors",
    "DynorcWarning": "errors",
    "diffusion_measures": "measures",
    "edge_curvature": "curvature",
    "lazy_walk_curvature": "classical",
    "lin_lu_yau_curvature": "classical",
    "load": "io",
    "read_graph": "io",
    "Scale": "communities",
    "Scan": "communities",
    "scan_communities": "communities",
    "transport_plan": "measures",
}
__all__ = [
    "Curvature",
    "DynorcError",
    "DynorcWarning",
    "Scale",
    "Scan",
    "diffusion_measures",
    "edge_curvature",
    "lazy_walk_curvature",
    "lin_lu_yau_curvature",
    "load",
    "plot",
    "read_graph",
    "scan_communities",
    "transport_plan",
]


def __getattr__(name: str) -> Any:
    if name == "plot":
        return import_module("dynorc.plot")
    if name in _HOMES:
        return getattr(import_module(f"dynorc.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'dynorc' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
