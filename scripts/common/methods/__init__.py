"""How a baseline is found, run and scored. The baselines themselves are in scripts/baselines."""
