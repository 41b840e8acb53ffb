"""Beyond the paper: our own methods beside their peers, on real networks with known groups."""
