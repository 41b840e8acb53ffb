"""The network that every computation works on, and the ways to make one."""

from dynorc.graph.network import Floats, Indices, Network, Weighting, as_network

__all__ = ["Floats", "Indices", "Network", "Weighting", "as_network"]
