"""The claims of Fig. 4, and the counts of the neuron data."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations

import pandas as pd

from scripts.job import Job, Named
from scripts.tables.claim import Claim, write_claims
from scripts.tidy import read_table


def claims(job: Job) -> None:
    tables = {name: read_table(path) for name, path in job.inputs.items()}
    write_claims(
        job,
        [
            *_four_blocks(tables["four_blocks"], job.params),
            *_power_grid(tables["power_grid"], job.params),
            *_counts(tables["counts"], job.params),
            _closer_than_markov(tables["distances"], job.params),
            *_merges(tables, job.params),
        ],
    )


def class_merges(partition: pd.DataFrame) -> list[tuple[tuple[str, str], int]]:
    """Pairs of classes, by falling number of pairs of their neurons that share a community."""
    pairs: Counter[tuple[str, str]] = Counter()
    for _, classes in partition.groupby("community")["neuron_class"]:
        pairs.update(pair for pair in combinations(sorted(classes), 2) if pair[0] != pair[1])
    return sorted(pairs.items(), key=lambda item: (-item[1], item[0]))


def _judged(holds: bool, scan: str, params: Named) -> bool | None:
    return holds if params.runs[scan] >= params.min_runs else None


def _four_blocks(scans: pd.DataFrame, params: Named) -> Iterator[Claim]:
    n_graphs = scans["replicate"].nunique()
    levels = zip("bc", ("four", "two"), params.paper_scales["four_blocks"], strict=True)
    for letter, level, log_time in levels:
        distance = f"vi_to_{level}"
        found = scans[(scans["plateau"] > 0) & (scans[distance] <= params.vi_tolerance)]
        spans = found.groupby("replicate")["log10_time"].agg(["min", "max"])
        start, end = spans.median()
        yield Claim(
            id=f"fig4a_{level}_blocks",
            source="Fig. 4a",
            claim=f"A stable scale holds the {level} planted communities",
            paper="yes",
            ours=f"in {len(spans)} of {n_graphs} graphs",
            spread=f"from log τ = {start:.2f} to {end:.2f} (medians)" if len(spans) else "",
            tolerance=f"VI ≤ {params.vi_tolerance} in {params.min_share:.0%} of the graphs",
            holds=_judged(len(spans) >= params.min_share * n_graphs, "four_blocks", params),
        )
        away = (scans["log10_time"] - log_time).abs()
        there = scans.loc[away.groupby(scans["replicate"]).idxmin(), distance]
        yield Claim(
            id=f"fig4{letter}_time",
            source=f"Fig. 4{letter}",
            claim=f"VI from the {level} planted communities at log τ = {log_time} (gap units), "
            f"with κ0 taken at log τ = {scans['log10_time'].min():g}",
            paper=0,
            ours=there.median(),
            spread=f"median of {n_graphs} graphs, from {there.min():.2g} to {there.max():.2g}",
            tolerance=params.vi_tolerance,
            holds=_judged(there.median() <= params.vi_tolerance, "four_blocks", params),
        )


def _power_grid(scan: pd.DataFrame, params: Named) -> Iterator[Claim]:
    """Minima of VI are reported but not judged: nearly every time has one close by."""
    times, vi = scan["log10_time"], scan["vi"]
    stable, minima = times[scan["plateau"] > 0], times[(vi < vi.shift(1)) & (vi < vi.shift(-1))]
    for letter, log_time in zip("ef", params.paper_scales["power_grid"], strict=True):
        away = (stable - log_time).abs().round(9)
        minimum = minima[(minima - log_time).abs().idxmin()] if len(minima) else "none"
        yield Claim(
            id=f"fig4{letter}_stable_scale",
            source=f"Fig. 4d, {letter}",
            claim="A partition of the power grid persists at this log τ (gap units): our nearest",
            paper=log_time,
            ours=stable[away.idxmin()] if len(stable) else "none",
            spread=f"one scan; the nearest of {len(minima)} minima of VI among runs: {minimum}",
            tolerance=params.time_tolerance,
            holds=_judged(bool((away <= params.time_tolerance).any()), "power_grid", params),
        )


def _counts(counts: pd.DataFrame, params: Named) -> Iterator[Claim]:
    found = counts.set_index("quantity")["count"]
    for quantity, paper in params.paper_counts.items():
        yield Claim(
            id=f"data_{quantity.replace(' ', '_')}",
            source="text on C. elegans",
            claim=f"Number of {quantity}",
            paper=paper,
            ours=found[quantity],
            spread="an exact count",
            tolerance=0,
            holds=found[quantity] == paper,
        )


def _closer_than_markov(distances: pd.DataFrame, params: Named) -> Claim:
    best = distances.groupby("method")["vi_to_classes"].min()
    return Claim(
        id="fig4i_closer_than_markov",
        source="Fig. 4i",
        claim="At its best scale in hindsight, geometric modularity comes closer to the neuron "
        "classes than Markov stability at its own (normalised VI)",
        paper="closer",
        ours=f"{best['geometric']:.3f} against {best['markov']:.3f}",
        spread=f"one scan each; {best['default_lengths']:.3f} with lengths 1 / weight",
        tolerance="strictly lower",
        holds=_judged(best["geometric"] < best["markov"], "neurons", params),
    )


def _merges(tables: dict[str, pd.DataFrame], params: Named) -> Iterator[Claim]:
    """Judged on the best clustering, as the paper's text has it. A coarser one gives context."""
    scales = {"closest": "closest to the classes", "same_count": "as fine as the classes"}
    rankings = {scale: class_merges(tables[scale]) for scale in scales}
    main = len(params.paper_merges)
    for pair in (tuple(sorted(pair)) for pair in params.paper_merges):
        ranks = [k for k, (merged, _) in enumerate(rankings["closest"], start=1) if merged == pair]
        largest = (
            f"at the scale {scales[scale]}: "
            + (", ".join(f"{'+'.join(names)} ({size})" for names, size in merges[:main]) or "none")
            for scale, merges in rankings.items()
        )
        yield Claim(
            id=f"fig4j_merge_{'_'.join(pair).lower()}",
            source="Fig. 4j",
            claim=f"{' with '.join(pair)} is a main merge, by pairs of neurons joined",
            paper=f"among the largest {main}",
            ours=f"rank {min(ranks)}" if ranks else "not merged",
            spread="; ".join(largest),
            tolerance="at the scale closest to the classes",
            holds=_judged(any(rank <= main for rank in ranks), "neurons", params),
        )
