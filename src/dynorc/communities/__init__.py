"""Communities at every scale, from geometric modularity."""

from dynorc.communities.result import Scale, Scan
from dynorc.communities.scan import scan_communities

__all__ = ["Scale", "Scan", "scan_communities"]
