"""Every guess about a file's layout. A guess without good evidence is a refusal.

`content` looks at bytes and lines, `rows` at comments, titles and the header, `columns` at which
column is which, and `matrix` at whether a table is an adjacency matrix.
"""
