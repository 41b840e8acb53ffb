"""Beyond the paper: whether the automatic scan finds what is there, and nothing else."""
