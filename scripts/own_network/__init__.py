"""The paper's comparison, on a network that the user brings."""
