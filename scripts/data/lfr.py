"""Moved. This name goes once the benchmarks and the notebook import the new one."""

from scripts.common.graphs.lfr import *  # noqa: F403
