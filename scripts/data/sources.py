"""Moved. This name goes once the benchmarks and the notebook import the new one."""

from scripts.common.downloads.sources import *  # noqa: F403
