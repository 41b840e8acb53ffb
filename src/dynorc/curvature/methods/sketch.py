"""An estimate of the curvature of every edge at once, in near-linear work."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from dynorc.curvature.components import component_labels
from dynorc.curvature.methods.contract import Method, Request, Values
from dynorc.curvature.methods.exact import Exact
from dynorc.curvature.sketch import calibration
from dynorc.curvature.sketch.distances import distance_seconds, edge_distances, pair_distances
from dynorc.curvature.sketch.filters import horizon
from dynorc.curvature.sketch.flow import QUICK_DRAWS, Flows, flow_bytes, flow_seconds
from dynorc.diffusion.gap import rough_gap
from dynorc.diffusion.times import separating_row
from dynorc.errors import warn
from dynorc.graph import Floats, Indices, Network
from dynorc.graph.order import Sorted, sort_network
from dynorc.graph.pairs import find_pairs

_SMALL_GRAPH_EDGES = 20_000  # up to here, twice the draws cost little


@dataclass(frozen=True)
class Sketch(Method):
    """Random projections of the diffusion's own flow, scaled to a sample of exact values.

    A `quick` sketch serves a scan, which needs only the order of the edges. It takes fewer draws,
    follows the flows for a shorter time, and solves no sample exactly. With `separate`, the same
    draws also give the separation, at the time that `separating_row` chooses.
    """

    name = "sketch"
    seed: int = 0
    quick: bool = False
    separate: bool = False

    def values(self, request: Request) -> Values:
        if request.pairs is not request.network.edges:
            component_labels(request.network, request.pairs)
        ordered = sort_network(request.network)
        network, times = ordered.network, request.times
        extra, columns = _locate(ordered, request)
        pairs = np.concatenate([network.edges, extra])
        # No transport would use an edge that a path beats, so its flow pays only for that path.
        lengths = distances = edge_distances(network)
        if len(extra):
            distances = np.append(distances, pair_distances(network, extra))
        piece = network.components if network.direction else network.diffusion_components
        apart = piece[pairs[:, 0]] != piece[pairs[:, 1]]
        unit = np.median(distances)  # in which single precision keeps the digits of logarithms
        flows = Flows(network, lengths / unit, extra, float(times[-1]), self.quick)
        _warn_if_unfinished(flows, times)
        # Pairs that carry no diffusion make a group of their own, so that they change no other.
        direct = np.append(network.similarity > 0, np.zeros(len(extra), bool))
        groups = np.where(direct, piece[pairs[:, 0]], piece.max() + 1 + apart)
        row = 1 + separating_row(times) if self.separate else None
        from_start = replace(request, times=np.r_[0, times])
        logs, to_limit = flows.log_costs(from_start, self.seed, self._draws(network), limit_row=row)
        separation = None
        if row is not None and to_limit is not None:
            found = calibration.separations(
                logs, to_limit, distances / unit, groups, row, times[row - 1]
            )
            separation = found[columns]
        estimates = calibration.uncalibrated_log_ratios(
            logs, flows, distances / unit, groups, request, self.seed
        )
        del flows

        # The sample of edges is the same whichever are asked for, and so are their values.
        pool = np.unique(columns) if len(extra) else np.arange(len(pairs))
        pool = pool[~apart[pool]]
        count = min(len(pool), self._sample_shape(request)[1])
        sample = np.random.default_rng(self.seed).choice(pool, count, replace=False)
        shifts, typical_error = calibration.compare_with_exact(
            network, pairs[sample], times, estimates[:, sample], request.threads
        )

        kappa = np.empty((len(times), len(columns)))
        with np.errstate(over="ignore"):
            pace = 2 * _greatest_speed(network, lengths) / distances[columns]
            for out, time, estimate, shift in zip(kappa, times, estimates, shifts, strict=True):
                # No more mass has moved than has left the two nodes, nor farther than it can walk.
                least, most = -time * pace, -2 * np.expm1(-time)
                np.clip(-np.expm1(estimate[columns].astype(float) + shift), least, most, out=out)
        kappa += 0.0  # no negative zero
        if (unmixed := apart[columns]).any():  # no flow of the diffusion joins these two ends
            rest = Request(network, pairs[columns[unmixed]], times, request.threads)
            kappa[:, unmixed] = Exact().values(rest).kappa
        return Values(kappa, np.broadcast_to(np.inf, kappa.shape), typical_error, separation)

    def memory(self, request: Request) -> float:
        network = request.network
        flows = flow_bytes(network, len(request.times) + 1, request.threads)
        return flows + 150 * len(network.edges)

    def seconds(self, request: Request) -> float:
        """The length of the series depends on the gap, so this looks at more than the sizes."""
        network, times = request.network, np.r_[0, request.times]
        gap = 0.0 if self.quick else rough_gap(network)
        seconds = flow_seconds(network, times, gap, self._draws(network), self.quick)
        if request.pairs is not network.edges:  # a pair that is no edge takes a search of its own
            unlinked = network.matrix(network.length)[tuple(request.pairs.T)] == 0
            searches = min(np.sum(unlinked), len(np.unique(request.pairs[unlinked])))
            seconds += 3e-8 * searches * len(network.edges)
        rows, count = self._sample_shape(request)
        if not (network.direction or network.similarity.all()):
            piece = network.diffusion_components[request.pairs]
            if (apart := piece[:, 0] != piece[:, 1]).any():
                seconds += Exact().seconds(replace(request, pairs=request.pairs[apart]))
        seconds += 1.5e-6 * len(network.edges) + distance_seconds(network)
        return float(seconds + rows * count * calibration.value_seconds(network))

    def _draws(self, network: Network) -> int:
        if self.quick:
            return QUICK_DRAWS
        return 512 if len(network.edges) <= _SMALL_GRAPH_EDGES else 256

    def _sample_shape(self, request: Request) -> tuple[int, int]:
        late = int(np.sum(request.times > 0))
        return (0, 0) if self.quick else calibration.sample_shape(request.network, late)


def _warn_if_unfinished(flows: Flows, times: Floats) -> None:
    earliest = times[times > 0].min(initial=np.inf)
    unfinished = horizon(earliest, flows.least_horizon) < 1 / flows.spectrum.gap
    if unfinished and times.any() and not flows.quick:
        warn(
            "the graph mixes too slowly for the sketch to follow its flows to the end, so the "
            "curvature of a narrow bottleneck may come out too high: check such edges exactly"
        )


def _locate(ordered: Sorted, request: Request) -> tuple[Indices, NDArray[np.intp]]:
    """The distinct pairs that are no edges, and each pair's place among the edges and those."""
    edges = ordered.network.edges
    if request.pairs is request.network.edges:
        return edges[:0], ordered.edge_rank
    pairs = np.sort(ordered.node_rank[request.pairs], axis=1).astype(np.int32)
    columns = find_pairs(pairs, edges)
    extra, place = np.unique(pairs[columns < 0], axis=0, return_inverse=True)
    columns[columns < 0] = len(edges) + place.ravel()
    return extra, columns


def _greatest_speed(network: Network, lengths: Floats) -> float:
    """A bound on the mean length of one step of the walk, at the worst node."""
    if network.direction is not None:  # it may jump across its component
        return float(lengths.sum())
    ends, similarity = network.edges.ravel(), network.similarity / network.similarity.max()
    degree, moved = (np.bincount(ends, np.repeat(x, 2)) for x in (similarity, similarity * lengths))
    return float(np.max(moved[degree > 0] / degree[degree > 0]))
