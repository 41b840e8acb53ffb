"""Computations, which write raw results."""
