"""Fig. S2 and control 4: the methods on graphs with planted groups."""
