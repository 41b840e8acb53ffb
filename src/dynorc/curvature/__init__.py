"""The curvatures of edges: the public functions, their result, and the methods behind them."""
