"""Names that the tables of the method comparisons share with their plots and claims."""

FINISHED, FAILED, TIMED_OUT, NO_SCALE = "finished", "failed", "timed out", "no scale"

# Ways to choose the scale of geometric modularity on the benchmarks.
LOWEST_VI = "Lowest VI (the paper's rule)"
LOWEST_NONTRIVIAL = "Lowest VI among non-trivial scales"
AUTOMATIC_SKETCH = "Sketch with the automatic rule"
LAST_BALANCED = "Last scale before one community holds"  # followed by a share of the nodes
BEST_SCALE = "Best scale in hindsight"

# Whether the neuron classes had a part in choosing a partition.
CHOSEN, HINDSIGHT, FIXED = "chosen", "hindsight", "fixed"

GEOMETRIC = "Geometric modularity (length = weight)"
DEFAULT_LENGTHS = "Geometric modularity (default lengths)"
AUTOMATIC = "Geometric modularity (automatic rule)"
IDENTICAL_PROFILES = "Identical gene profiles"
SINGLETONS = "One cluster per neuron"
TOLD = ", told the number of classes"
MARKOV = "Markov stability"
WAVELETS = "Wavelets"
WAVELET_PEAKS = "Wavelets at stability maxima"
WAVELET_OWN_RANGE = "Wavelets, within their own range"
