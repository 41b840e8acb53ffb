"""Fig. 2 and control 2: the curvature gap of block models."""
