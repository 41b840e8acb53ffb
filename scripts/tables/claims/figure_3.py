"""Moved. This name goes once the benchmarks and the notebook import the new one."""

from scripts.figure_3.claims import *  # noqa: F403
