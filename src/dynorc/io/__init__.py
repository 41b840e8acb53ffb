"""Network files.

`source` turns a file into text, one module per format fills an `EdgeTable`, and `assemble`
checks it. All guessing is in `guess`.
"""
