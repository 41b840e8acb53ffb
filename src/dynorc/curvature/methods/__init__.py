"""The ways to compute curvature. `contract` has what they share."""
