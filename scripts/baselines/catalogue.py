"""Moved. This name goes once the benchmarks and the notebook import the new one."""

from scripts.common.methods.fair_run import *  # noqa: F403
