"""The European power grid, fetched as the workflow fetches it."""

from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx

from scripts.common.downloads.download import obtain
from scripts.common.downloads.sources import read_sources
from scripts.common.graphs.power_grid import read_power_grid


def power_grid() -> nx.Graph:
    source = read_sources()["UCTE_edges.txt"]
    with TemporaryDirectory() as folder:
        path = Path(folder, source["file"])
        path.write_bytes(obtain(source["file"], source["url"], source["sha256"]))
        return read_power_grid(path)
