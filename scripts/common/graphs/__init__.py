"""The random graphs and the real networks that several figures use."""
