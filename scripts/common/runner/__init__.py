"""Runs one job: seeds it, stages its outputs, and records what made them."""
