"""Estimate the transport cost of every edge at once, from random projections of the flow."""
