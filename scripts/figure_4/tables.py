"""The tables behind Fig. 4 and its claims."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from scripts.common import method_names as names
from scripts.common.graphs.block_layout import edge_table, node_table
from scripts.common.graphs.four_blocks import load_graphs, pair_of
from scripts.common.graphs.neurons import identical_profiles, read_classes
from scripts.common.job import Job, JobError
from scripts.common.methods.scores import variation_of_information
from scripts.common.raw import load_raw
from scripts.common.scan_record import ScanRecord
from scripts.common.tidy import read_table, write_table, write_tables
from scripts.figure_4.class_merges import class_merges
from scripts.figure_4.grid_regions import east_and_west, region_overlaps

Tables = dict[str, pd.DataFrame]


def figure_4abc(job: Job) -> None:
    graphs = load_graphs(job.inputs.graphs)
    scans = [ScanRecord.load(path) for path in job.inputs.four_blocks]
    kappa = load_raw(job.inputs.curvature).kappa
    tables = _scan_tables("a", scans[0], job) | {"nodes": node_table(graphs[0])}
    for letter, log_time in zip("bc", job.params.paper_scales, strict=True):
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
    write_tables(tables, job.outputs, digits=4)


def figure_4def(job: Job) -> None:
    scan = ScanRecord.load(job.inputs.power_grid)
    tables = _scan_tables("d", scan, job)
    places = read_table(job.inputs.places).set_index("node")[["country", "side"]]
    partitions = [_partition(scan, time).join(places, on="node") for time in range(len(scan.times))]
    for letter, log_time in zip("ef", job.params.paper_scales, strict=True):
        tables[letter] = partitions[scan.nearest(log_time)]
    times = tables["d"][["log10_time"]]
    regions = (region_overlaps(partition, job.params.regions) for partition in partitions)
    tables["e_regions"] = _at_each_time(times, regions)
    tables["f_sides"] = _at_each_time(times, map(east_and_west, partitions))
    write_tables(tables, job.outputs, digits=4)


def figure_4d_repeats(job: Job) -> None:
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


def figure_4g(job: Job) -> None:
    write_tables(_scan_tables("g", ScanRecord.load(job.inputs.scan), job), job.outputs, digits=4)


def figure_4g_table_s3(job: Job) -> None:
    """The distance from the classes in the window of Supplementary Table 3, in either unit."""
    classes, tables = read_classes(job.inputs.classes), []
    for unit in ("raw", "gap"):
        scan = ScanRecord.load(job.inputs[unit])
        distances = _distances(scan, classes[scan.nodes].to_numpy())
        tables.append(_statistics(scan, job).assign(unit=unit, vi_to_classes=distances))
    write_table(pd.concat(tables), job.outputs.window, digits=4)


def figure_4h(job: Job) -> None:
    write_tables(_scan_tables("h", ScanRecord.load(job.inputs.scan), job), job.outputs, digits=4)


def figure_4i(job: Job) -> None:
    classes = read_classes(job.inputs.classes)
    scans = {
        name: ScanRecord.load(job.inputs[name])
        for name in ("geometric", "default_lengths", "markov")
    }
    distances = pd.concat(
        _statistics(scan, job)[["log10_time", "n_communities", "plateau"]].assign(
            method=name, vi_to_classes=_distances(scan, classes[scan.nodes].to_numpy())
        )
        for name, scan in scans.items()
    )
    genes = read_table(job.inputs.genes).set_index("neuron").loc[scans["geometric"].nodes]
    truth = classes[genes.index].to_numpy()
    simple = {
        names.IDENTICAL_PROFILES: identical_profiles(genes),
        names.SINGLETONS: np.arange(len(genes)),
    }
    groupings = pd.DataFrame(
        {"grouping": name, "vi_to_classes": variation_of_information(labels, truth)}
        for name, labels in simple.items()
    )
    write_tables({"i": distances, "groupings": groupings}, job.outputs, digits=4)


def figure_4j_plateau(job: Job) -> None:
    """The most typical partition of the neurons' longest plateau, which no class helps to pick."""
    scan, classes = ScanRecord.load(job.inputs.scan), read_classes(job.inputs.classes)
    plateaus = scan.stable_scales(**job.params.stable_scales)
    if not plateaus:
        raise JobError("the neurons' scan has no plateau to draw: loosen figure_4.stable_scales")
    truth = classes[scan.nodes].to_numpy()
    merges = (class_merges(labels, truth, job.params.paper_merges) for labels in scan.labels)
    tables = {
        "j": _partition(scan, plateaus[0].centre).join(classes, on="node"),
        "merges": _at_each_time(_statistics(scan, job)[["log10_time", "plateau"]], merges),
    }
    write_tables(tables, job.outputs, digits=4)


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
