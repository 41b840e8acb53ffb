"""Moved. This name goes once the benchmarks and the notebook import the new one."""

from scripts.common.methods.scores import *  # noqa: F403
