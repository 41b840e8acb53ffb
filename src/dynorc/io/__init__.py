"""Network files.

`source` turns a file into text, one module per format lists its edges, and `assemble` makes the
graph. All guessing is in `guess`.
"""
