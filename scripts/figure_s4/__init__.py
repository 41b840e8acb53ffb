"""Fig. S4: the cost of the curvature."""
