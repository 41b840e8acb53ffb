"""Communities at every scale, from geometric modularity."""
