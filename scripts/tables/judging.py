"""Moved. This name goes once the benchmarks and the notebook import the new one."""

from scripts.common.claims.judging import *  # noqa: F403
