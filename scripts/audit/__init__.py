"""Run and record jobs; trace, verify, compare and publish their results."""
