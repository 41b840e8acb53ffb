"""The tables behind Fig. 4 and its claims."""

import networkx as nx
import numpy as np
import pandas as pd

from dynorc.communities.compare import variation_of_information
from scripts.data.four_blocks import load_graphs, pair_of
from scripts.data.neurons import read_classes
from scripts.experiments.scan_record import ScanRecord
from scripts.job import Job
from scripts.raw import load_raw
from scripts.tables.block_layout import edge_table, node_table
from scripts.tidy import read_table, write_table

Tables = dict[str, pd.DataFrame]
SMALLEST_COLOURED = 5  # nodes; smaller communities of the grid are drawn grey


def tabulate(job: Job) -> None:
    for name, frame in (_four_blocks(job) | _power_grid(job) | _neurons(job)).items():
        write_table(frame, job.outputs[name], digits=4)


def _four_blocks(job: Job) -> Tables:
    graphs = load_graphs(job.inputs.graphs)
    scans = [ScanRecord.load(path) for path in job.inputs.four_blocks]
    kappa = load_raw(job.inputs.curvature).kappa
    tables = _scan_tables("a", scans[0], job) | {"nodes": node_table(graphs[0])}
    for letter, log_time in zip("bc", job.params.paper_scales["four_blocks"], strict=True):
        index = scans[0].nearest(log_time)
        tables[letter] = _partition(scans[0], index)
        tables[f"{letter}_edges"] = edge_table(graphs[0]).assign(kappa=kappa[index])
    tables["a_replicates"] = pd.concat(
        _statistics(scan, job).assign(
            replicate=replicate,
            vi_to_four=_distances(scan, graph.blocks),
            vi_to_two=_distances(scan, pair_of(graph.blocks)),
        )
        for replicate, (graph, scan) in enumerate(zip(graphs, scans, strict=True))
    )
    return tables


def _power_grid(job: Job) -> Tables:
    scan = ScanRecord.load(job.inputs.power_grid)
    edges = read_table(job.inputs.grid_edges)
    tables = _scan_tables("d", scan, job)
    for letter, log_time in zip("ef", job.params.paper_scales["power_grid"], strict=True):
        partition = _partition(scan, scan.nearest(log_time))
        tables[letter] = partition.assign(colour=map_colours(partition, edges))
    return tables


def _neurons(job: Job) -> Tables:
    classes = read_classes(job.inputs.classes)
    scans = {
        name: ScanRecord.load(job.inputs[name])
        for name in ("geometric", "default_lengths", "markov")
    }
    distances = {
        name: _distances(scan, classes[scan.nodes].to_numpy()) for name, scan in scans.items()
    }
    closest = _partition(scans["geometric"], int(np.argmin(distances["geometric"])))
    same_count = np.abs(scans["geometric"].n_communities - classes.nunique()).argmin()
    return {
        **_scan_tables("g", scans["geometric"], job),
        **_scan_tables("h", scans["markov"], job),
        "i": pd.concat(
            _statistics(scan, job)[["log10_time", "n_communities"]].assign(
                method=name, vi_to_classes=distances[name]
            )
            for name, scan in scans.items()
        ),
        "j": closest.join(classes, on="node"),
        "j_same_count": _partition(scans["geometric"], int(same_count)).join(classes, on="node"),
    }


def map_colours(partition: pd.DataFrame, edges: pd.DataFrame) -> pd.Series:
    """A colour number for each node, as on a political map: linked communities differ.

    Among the colours allowed, a community takes the one that covers the fewest nodes so far.
    Small communities get -1.
    """
    community = partition.set_index("node")["community"]
    linked = nx.Graph(zip(community[edges["source"]], community[edges["target"]], strict=True))
    sizes = community.value_counts().sort_index().sort_values(ascending=False, kind="stable")
    colours: dict[int, int] = {}
    covered = dict.fromkeys(range(7), 0)
    for number, size in sizes[sizes >= SMALLEST_COLOURED].items():
        taken = {colours.get(neighbour) for neighbour in linked[number]}
        colours[number] = min(covered, key=lambda colour: (colour in taken, covered[colour]))
        covered[colours[number]] += size
    return partition["community"].map(colours).fillna(-1).astype(int)


def _scan_tables(letter: str, scan: ScanRecord, job: Job) -> Tables:
    log_times = np.log10(scan.times).round(9)
    earlier, later = np.triu_indices(len(log_times), 1)
    between = {
        "log10_time": log_times[earlier],
        "log10_later_time": log_times[later],
        "vi": scan.vi_between[earlier, later].round(3),
    }
    return {letter: _statistics(scan, job), f"{letter}_between": pd.DataFrame(between)}


def _statistics(scan: ScanRecord, job: Job) -> pd.DataFrame:
    """One row per time. `plateau` ranks the stable scales by length, and is 0 outside them."""
    ranks = np.zeros(len(scan.times), dtype=int)
    for rank, plateau in enumerate(scan.stable_scales(**job.params.stable_scales), start=1):
        ranks[plateau.first : plateau.last + 1] = rank
    return pd.DataFrame(
        {
            "log10_time": np.log10(scan.times).round(9),
            "n_communities": scan.n_communities,
            "vi": scan.vi,
            "plateau": ranks,
        }
    )


def _partition(scan: ScanRecord, index: int) -> pd.DataFrame:
    log_time = np.log10(scan.times[index]).round(9)
    return pd.DataFrame(
        {"node": scan.nodes, "log10_time": log_time, "community": scan.labels[index]}
    )


def _distances(scan: ScanRecord, truth: np.ndarray) -> list[float]:
    return [variation_of_information(labels, truth) for labels in scan.labels]
