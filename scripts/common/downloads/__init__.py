"""The real data sets, and how they are fetched."""
