"""Network files and saved results.

`source` turns a file into text, one module per format lists its edges, and `assemble` makes the
graph. All guessing is in `guess`.
"""

from dynorc.io.reader import read_graph
from dynorc.io.saved import load

__all__ = ["load", "read_graph"]
