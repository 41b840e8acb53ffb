"""Moved. This name goes once the benchmarks and the notebook import the new one."""

from scripts.common.modes.lanczos import *  # noqa: F403
