"""Moved. This name goes once the benchmarks and the notebook import the new one."""

from scripts.audit.chain import *  # noqa: F403
