"""Fig. 3 and control 1: the choice of an eigenvector."""
