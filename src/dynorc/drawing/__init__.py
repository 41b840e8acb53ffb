"""What `plot` and `explore` both draw with: layouts, colours, marks and names.

It knows nothing of results, and `layout` and `colours` need no matplotlib.
"""
