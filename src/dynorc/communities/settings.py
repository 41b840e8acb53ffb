"""Every tuned number of the automatic scan, with its reason. docs/communities.md has the rule."""

# Raw diffusion times, the most useful first. Later ones cost more and change little.
TIMES = (4.0, 10.0, 1.5, 25.0)
# There is one perturbed copy for each time, or as few as two if they would hold more edges than
# this. Results on many edges average out by themselves.
EDGE_BUDGET = 1_000_000
# Losing this share of the edges moves arbitrary borders, and spares real groups.
DROPPED_SHARE = 0.1

# A ladder starts with communities of about this many nodes, and halves its resolution at each rung.
FINEST_SIZE = 8
# An edge attracts its ends by its weight, times this plus its curvature's rank from 0 to 1.
LEAST_ATTRACTION = 0.5
# Groups below this share of the typical size survive only if they are denser than chance allows.
FRAGMENT_SIZE = 0.2

# A partition's merit is its evidence times this power of its recurrence in the ladders.
RECURRENCE_POWER = 4
# Partitions whose effective numbers of communities differ by this factor are different levels.
LEVEL_RATIO = 1.25
# The adjusted Rand index from which two partitions count as the same, and a level as stable.
SAME = 0.9
MOST_CHOICES = 5  # more would be a list to read, not a choice

# Evidence is faint below this many nats for each node, or below this many in all.
FAINT_PER_NODE = 0.2
FAINT_IN_ALL = 20
# Faint structure is sought only in components that hold this share of the edges.
TESTED_SHARE = 0.1
# Faint communities show only late, so the regularised walk runs this many times as fast.
REGULARISED_RATE = 3
# Standard deviations above random graphs of the same degrees. A few in a hundred of those pass,
# with a weak scale; a higher bar would hide communities near the limit of detection.
STRUCTURE_SCORE = 2.5
