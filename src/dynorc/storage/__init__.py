"""Saved results. `archive` is the file format, and `results` says what goes into it."""
