"""The tables behind Fig. 4 and its claims."""

from collections.abc import Iterable

import networkx as nx
import numpy as np
import pandas as pd

from dynorc.communities.compare import variation_of_information
from scripts import method_names as names
from scripts.data.four_blocks import load_graphs, pair_of
from scripts.data.neurons import identical_profiles, read_classes
from scripts.experiments.scan_record import ScanRecord
from scripts.job import Job
from scripts.raw import load_raw
from scripts.tables.block_layout import edge_table, node_table
from scripts.tables.class_merges import class_merges
from scripts.tables.grid_regions import east_and_west, region_overlaps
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
    places = read_table(job.inputs.places).set_index("node")[["country", "side"]]
    partitions = [_partition(scan, time).join(places, on="node") for time in range(len(scan.times))]
    for letter, log_time in zip("ef", job.params.paper_scales["power_grid"], strict=True):
        partition = partitions[scan.nearest(log_time)]
        tables[letter] = partition.assign(colour=map_colours(partition, edges))
    times = tables["d"][["log10_time"]]
    regions = (region_overlaps(partition, job.params.regions) for partition in partitions)
    tables["e_regions"] = _at_each_time(times, regions)
    tables["f_sides"] = _at_each_time(times, map(east_and_west, partitions))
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
    geometric = scans["geometric"]
    closest = _partition(geometric, int(np.argmin(distances["geometric"])))
    truth = classes[geometric.nodes].to_numpy()
    merges = (class_merges(labels, truth, job.params.paper_merges) for labels in geometric.labels)
    genes = read_table(job.inputs.genes).set_index("neuron").loc[geometric.nodes]
    groupings = {
        names.IDENTICAL_PROFILES: identical_profiles(genes),
        names.SINGLETONS: np.arange(len(genes)),
    }
    return {
        **_scan_tables("g", geometric, job),
        **_scan_tables("h", scans["markov"], job),
        "i": pd.concat(
            _statistics(scan, job)[["log10_time", "n_communities", "plateau"]].assign(
                method=name, vi_to_classes=distances[name]
            )
            for name, scan in scans.items()
        ),
        "i_groupings": pd.DataFrame(
            {"grouping": name, "vi_to_classes": variation_of_information(labels, truth)}
            for name, labels in groupings.items()
        ),
        "j": closest.join(classes, on="node"),
        "j_merges": _at_each_time(_statistics(geometric, job)[["log10_time", "plateau"]], merges),
    }


def _at_each_time(times: pd.DataFrame, tables: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """One table for each row of `times`, stacked beside the columns of that row."""
    stacked = pd.concat(dict(zip(times.index, tables, strict=True))).droplevel(1)
    return times.join(stacked, how="inner")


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
            "vi_minimum": np.isin(range(len(ranks)), scan.vi_minima(job.params.min_depth)),
        }
    )


def _partition(scan: ScanRecord, index: int) -> pd.DataFrame:
    log_time = np.log10(scan.times[index]).round(9)
    return pd.DataFrame(
        {"node": scan.nodes, "log10_time": log_time, "community": scan.labels[index]}
    )


def _distances(scan: ScanRecord, truth: np.ndarray) -> list[float]:
    return [variation_of_information(labels, truth) for labels in scan.labels]
