"""A user's method on the graphs of the published run, beside the published scores."""
