"""Moved. This name goes once the benchmarks and the notebook import the new one."""

from scripts.common.downloads.download import *  # noqa: F403
