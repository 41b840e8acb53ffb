"""W1 distances on a graph's shortest-path metric."""
