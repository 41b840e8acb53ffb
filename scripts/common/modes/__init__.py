"""The slow modes of a large graph, and ways to choose among them."""
