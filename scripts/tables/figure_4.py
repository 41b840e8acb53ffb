"""The tables behind Fig. 4 and its claims."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from scripts import method_names as names
from scripts.baselines.scores import variation_of_information
from scripts.data.four_blocks import load_graphs, pair_of
from scripts.data.neurons import identical_profiles, read_classes
from scripts.experiments.scan_record import ScanRecord
from scripts.job import Job, JobError
from scripts.raw import load_raw
from scripts.tables.block_layout import edge_table, node_table
from scripts.tables.class_merges import class_merges
from scripts.tables.grid_regions import east_and_west, region_overlaps
from scripts.tidy import read_table, write_table

Tables = dict[str, pd.DataFrame]


def tabulate(job: Job) -> None:
    for name, frame in (_four_blocks(job) | _power_grid(job) | _neurons(job)).items():
        write_table(frame, job.outputs[name], digits=4)


def tabulate_repeats(job: Job) -> None:
    """The grid's VI under each seed of the optimiser, and the minima of their median."""
    again = [ScanRecord.load(path) for path in job.inputs.again]
    first = read_table(job.inputs.first)
    curves = np.array([first["vi"], *(scan.vi for scan in again)])
    median = replace(again[0], vi=np.median(curves, axis=0))
    table = first[["log10_time"]].assign(
        seeds=len(curves),
        vi=median.vi,
        vi_lowest=curves.min(axis=0),
        vi_highest=curves.max(axis=0),
        vi_minimum=first.index.isin(median.vi_minima(job.params.min_depth)),
    )
    write_table(table, job.outputs.repeats, digits=4)


def tabulate_plateau(job: Job) -> None:
    """The most typical partition of the neurons' longest plateau, which no class helps to pick."""
    scan = ScanRecord.load(job.inputs.scan)
    plateaus = scan.stable_scales(**job.params.stable_scales)
    if not plateaus:
        raise JobError("the neurons' scan has no plateau to draw: loosen figure_4.stable_scales")
    classes = read_classes(job.inputs.classes)
    partition = _partition(scan, plateaus[0].centre).join(classes, on="node")
    write_table(partition, job.outputs.j, digits=4)


def tabulate_window(job: Job) -> None:
    """The distance from the classes in the window of Supplementary Table 3, in either unit."""
    classes, tables = read_classes(job.inputs.classes), []
    for unit in ("raw", "gap"):
        scan = ScanRecord.load(job.inputs[unit])
        distances = _distances(scan, classes[scan.nodes].to_numpy())
        tables.append(_statistics(scan, job).assign(unit=unit, vi_to_classes=distances))
    write_table(pd.concat(tables), job.outputs.window, digits=4)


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
    tables = _scan_tables("d", scan, job)
    places = read_table(job.inputs.places).set_index("node")[["country", "side"]]
    partitions = [_partition(scan, time).join(places, on="node") for time in range(len(scan.times))]
    for letter, log_time in zip("ef", job.params.paper_scales["power_grid"], strict=True):
        tables[letter] = partitions[scan.nearest(log_time)]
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
        "j_merges": _at_each_time(_statistics(geometric, job)[["log10_time", "plateau"]], merges),
    }


def _at_each_time(times: pd.DataFrame, tables: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """One table for each row of `times`, stacked beside the columns of that row."""
    stacked = pd.concat(dict(zip(times.index, tables, strict=True))).droplevel(1)
    return times.join(stacked, how="inner")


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
