"""Every guess about a file's layout. A guess without good evidence is a refusal.

`formats` and `content` look at bytes and lines, `rows` at comments, titles and the header, `matrix`
at whether a table is an adjacency matrix, and `columns` and `weights` at which column is which.
"""
