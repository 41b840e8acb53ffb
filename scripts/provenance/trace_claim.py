"""Moved. This name goes once the benchmarks and the notebook import the new one."""

from scripts.audit.trace_claim import *  # noqa: F403
