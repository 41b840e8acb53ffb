"""The numbers behind the automatic scan, each with its reason. docs/communities.md has the rule."""

from dataclasses import dataclass

from dynorc.graph import Network


@dataclass(frozen=True)
class Settings:
    # Times
    first_raw_time: float = 0.5  # earlier, curvature only grows in proportion to time
    last_gap_time: float = 5.0  # later, only the slowest mode is left
    last_raw_time: float = 3e4  # bounds the work on a mesh, whose gap is tiny
    times_per_decade: float = 2.5  # partitions seldom last less than half a decade
    time_count: tuple[int, int] = (6, 12)  # enough for a curve, and few enough to afford

    # Sweep
    # The shares of the edges to put below kappa0. The odds double from each to the next.
    cut_shares: tuple[float, ...] = (1 / 9, 1 / 5, 1 / 3, 1 / 2, 2 / 3, 4 / 5)
    runs: int = 3  # refinement mends more than further runs would
    passes: int = 2  # of the Leiden algorithm, for the same reason
    # Below this evidence per node, in nats, dangling trees can hide what structure there is.
    faint_evidence: float = 0.2
    # Faint communities show only late, and only near the share of edges that lies between them.
    regularised_times: int = 3
    regularised_shares: tuple[float, ...] = (0.1, 0.13, 0.16, 0.2, 0.25, 0.33, 0.45)

    # Refinement
    fragment_size: float = 0.2  # of a typical community; smaller ones must be dense to survive
    move_sweeps: int = 10  # nearly all moves are made by then
    # A quarter of the cores' nodes may move, and merging may halve the effective number of
    # communities. Beyond that the edges, and no longer the curvature, would decide the partition.
    most_moved: float = 0.25
    most_merging: float = 2.0

    # Stability
    dropped_share: float = 0.1  # of the edges: moves arbitrary borders, and spares real groups
    repeats: int = 4  # each costs about as much as the scan by sketch
    stability_error: float = 0.03  # what so few repeats leave open, and is therefore forgiven
    strong_stability: float = 0.9  # lattices and noise stay below it
    strong_bisection: float = 0.95  # one slow mode fixes a split in two, even of a long lattice

    # Selection
    levels_per_doubling: int = 4  # one partition is shortlisted for each level
    least_modularity: float = 0.2  # without evidence, a partition below this says nothing
    recurrence_power: float = 0.1  # a small bonus puts clean levels ahead of their hybrids
    # Two choices differ by these factors in their counts of communities, plain and effective.
    count_ratio: float = 1.5
    level_ratio: float = 1.25
    relative_stability: float = 0.75  # that a further level needs, of the first choice's
    relative_evidence: float = 0.8  # likewise for a finer level, whose splits must nearly pay
    most_choices: int = 5  # more would be a list to read, not a choice
    near_distance: float = 0.1  # one minus the adjusted Rand index of "nearly the same"
    # Standard deviations above random graphs of the same degrees. A few in a hundred of those
    # pass, with a weak scale; a higher bar would hide communities near the limit of detection.
    structure_score: float = 2.5

    # Sizes
    exact_edges: int = 2000  # "auto" is exact up to here, where that takes a few seconds
    exact_repeat_size: int = 250_000  # nodes x edges up to which repeats of an exact scan are exact
    # Results on many edges average out by themselves, so runs and repeats share this many.
    repeated_edges: int = 400_000
    # From here one pass, coarser steps and fewer times give the same answer.
    large_edges: int = 300_000
    large_first_raw_time: float = 1.0
    large_time_count: tuple[int, int] = (4, 8)

    def affordable(self, count: int, network: Network) -> int:
        """How many of so many runs or repeats to make."""
        return max(1, min(count, self.repeated_edges // len(network.edges)))

    def is_large(self, network: Network) -> bool:
        return len(network.edges) >= self.large_edges


SETTINGS = Settings()
