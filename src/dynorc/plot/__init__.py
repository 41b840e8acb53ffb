"""Pictures of results. Each function takes `ax=` and returns the matplotlib axes that it drew on.

Each takes a result, or the table that the result's `to_frame` gives.
"""

from dynorc.plot._curves import curvature
from dynorc.plot._merges import merges
from dynorc.plot._network import network
from dynorc.plot._scales import scan

__all__ = ["curvature", "merges", "network", "scan"]
