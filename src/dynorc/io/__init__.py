"""Network files.

`source` turns a file into text, one module per format fills an `EdgeTable`, and `assemble`
checks it. All guessing is in `guess`. A table's layout is told from its first rows and from whole
`Column`s, so the same rules serve a short table and a long one, whose body `long_table` splits.
"""
