"""Moved. This name goes once the benchmarks and the notebook import the new one."""

from scripts.common.modes.slow_modes import *  # noqa: F403
