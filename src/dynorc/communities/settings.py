"""Every tuned number of the automatic scan, with its reason. docs/communities.md has the rule."""

# Raw diffusion times, the most useful first. Later ones cost more and change little.
TIMES = (4.0, 10.0, 1.5, 25.0)
# With fewer perturbed copies, seeds disagree. Results on many edges average out by themselves, so
# there are as few as two copies where they would hold more edges than the budget.
MOST_COPIES, EDGE_BUDGET = 8, 600_000
# Losing this share of the edges moves arbitrary borders, and spares real groups.
DROPPED_SHARE = 0.1
# A component with fewer edges, and no more for each node than two linked triangles, is too near to
# a small tree to hold a group that chance would not explain.
FEW_EDGES, LEAST_EDGES_PER_NODE = 100, 7 / 6

# A sweep starts with communities of about this many nodes, and halves its resolution at each step.
FINEST_SIZE = 8
# An edge attracts its ends by its weight, times this plus its curvature's rank from 0 to 1.
LEAST_ATTRACTION = 0.5
# Groups below this share of the typical size survive only if they are denser than chance allows.
FRAGMENT_SIZE = 0.2

# A partition's score is its evidence times this power of its recurrence in the sweeps. Its vote in
# a consensus is the same power of its score, or of its likeness to the partition in question.
POWER = 4
# Two nodes belong together in a consensus if this share of the votes puts them together.
QUORUM = 0.3
# Partitions whose effective numbers of communities differ by this factor are different levels.
LEVEL_RATIO = 1.25
# Adjusted Rand indices. A blend of two levels has more than the first with one of them, while a
# level that halves each community of another has less. From the second on, two tell one story.
BLEND, ALIKE = 0.72, 0.8
# A single partition with this stability may be strong, since a consensus is the more stable.
RECURRING = 0.85
# Seeds reorder two levels whose scores have this ratio.
NEAR_TIE = 0.8
MOST_CHOICES = 5  # more would be a list to read, not a choice; but strong ones are never left out

# The stability of a strong split. One border is found again by chance more easily than many are, so
# a margin over the root of their number is added. It is the second where the level was picked for
# its stability, and the first for the level of the best score.
STABLE, STABLE_MARGINS = 0.9, (0.02, 0.07)
# Between these two, a split is stable if those of its level are on average.
UNDECIDED_STABILITY = 0.75, 0.97
# Chance gives the merges of a few equal blocks less than so many nats.
OVERRULING = 10
# Moved outwards by one step, or by up to three, a bottleneck's borders cut this many times the
# weight, and a single border twice that. Chance narrowings in clouds of points seldom do.
LEAST_DEPTH = {1: 3.0, 3: 8.0}
# The old cut counts by the share of the rest that a first step leaves outside, but at least this.
LEAST_ROOM = 0.44
# The borders of planted blocks transmit more than this, and those of patches about 0.8. In a tiny,
# dense cloud any border transmits, so the margin is added, over the evidence in nats.
LEAST_TRANSMISSION, TRANSMISSION_MARGIN = 0.87, 2.0
# The curvature gap of a bottleneck. Before the early time a chance narrowing stands out as well, so
# the margin is added then, again over the root of the number of borders.
LEAST_GAP, EARLY_TIME, EARLY_MARGIN = 2.6, 2.5, 1.3

# Evidence is faint below this many nats for each node, or below this many in all.
FAINT_PER_NODE = 0.2
FAINT_IN_ALL = 20
# Faint communities show only late, so the regularised walk runs this many times as fast.
REGULARISED_RATE = 3
# Standard deviations above random graphs of the same degrees. A few in a hundred of those pass,
# with a weak scale; a higher bar would hide communities near the limit of detection.
STRUCTURE_SCORE = 2.5
