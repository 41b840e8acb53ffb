"""The network that every computation works on, and the one way to make it.

Every input becomes an `EdgeTable`. `simplify` checks it and leaves one row for each edge, and
`weigh` turns its weights into the similarities and lengths of a `Network`.
"""

from dynorc.graph.convert import as_network
from dynorc.graph.network import Direction, Floats, Indices, Network, Weighting

__all__ = ["Direction", "Floats", "Indices", "Network", "Weighting", "as_network"]
