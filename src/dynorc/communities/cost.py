"""What a scan will need, in time and memory, from the sizes alone."""

from dataclasses import replace

import numpy as np

from dynorc.communities.settings import SETTINGS
from dynorc.curvature.dynamical import choose_method, for_network
from dynorc.curvature.forecast import announce
from dynorc.curvature.methods.contract import Method, Request
from dynorc.graph import Floats, Network
from dynorc.memory import require_memory

# Processor seconds for each edge at one time and one threshold.
_RUN_SECONDS, _REFINEMENT_SECONDS = 3e-7, 6e-7
_SHORTLISTED = 12  # sources, where only those of the shortlist are repeated


def require_scan_memory(network: Network, times: int, kappa0: str | float, runs: int) -> None:
    size, count = len(network.nodes), _source_count(times, kappa0)
    require_memory(8 * runs * size, f"{runs:,} runs", "ask for fewer runs")
    needed = (24 * times + 300) * len(network.edges) + count * (12 * size + 40 * count)
    require_memory(needed, f"a scan of {count:,} scales", "ask for fewer times")


def announce_scan(
    network: Network,
    method: Method | None,
    raw_times: Floats,
    kappa0: str | float,
    runs: int,
    threads: int,
) -> None:
    """Say how long the scan will take, if that is long. With no method, the curvature is there."""
    edges, sources = len(network.edges), _source_count(len(raw_times), kappa0)
    request = Request(network, network.edges, np.unique(raw_times), threads)
    repeats = SETTINGS.affordable(SETTINGS.repeats, network)
    refining = _REFINEMENT_SECONDS * (kappa0 == "auto")
    repeated = (
        min(sources, _SHORTLISTED) if kappa0 != "auto" or SETTINGS.is_large(network) else sources
    )
    rest = edges * sources * (runs * _RUN_SECONDS + refining)
    rest += edges * repeats * repeated * (_RUN_SECONDS + refining)

    # Each repeat computes curvature again, at no more than a dozen of the times.
    some = replace(request, times=request.times[:: 1 + len(request.times) // 13])
    directed = network.direction is not None
    again = for_network(choose_method("exact" if directed else "sketch"), network).seconds(some)
    rest += repeats * again
    if method is None:
        announce("the scan", rest, None, threads)
    elif method.name == "sketch":
        announce("the scan by sketch", rest + again, None, threads)
    else:
        alternative = None if directed else rest + again
        announce("the exact scan", rest + method.seconds(request), alternative, threads)


def _source_count(times: int, kappa0: str | float) -> int:
    return times * (len(SETTINGS.cut_shares) if kappa0 == "auto" else 1)
