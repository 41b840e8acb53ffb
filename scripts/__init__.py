"""The workflow that rebuilds the paper. It is run from the checkout, never installed."""
