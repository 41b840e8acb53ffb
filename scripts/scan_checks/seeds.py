"""How far the scan's seeds agree on the real networks. Their known groups play no part."""

from collections.abc import Sequence
from itertools import combinations, permutations

import numpy as np
import pandas as pd

from dynorc import scan_communities
from scripts.common.conditions import job_seed
from scripts.common.job import Job
from scripts.common.methods.contract import Labels
from scripts.common.methods.fair_run import adapter
from scripts.common.methods.scores import adjusted_rand
from scripts.common.tidy import write_table
from scripts.figure_real_networks.networks import input_networks
from scripts.figure_real_networks.scans import chosen


def scan_checks_seeds(job: Job) -> None:
    """`first_strong` is a share of the seeds, and `strong_scales` a mean over them."""
    rows = []
    for network, adjacency, _ in input_networks(job):
        seeds = [job_seed(job.seed, f"{network} {number}") for number in range(job.params.seeds)]
        scans = [
            scan_communities(adjacency, method="sketch", seed=x, jobs=job.threads) for x in seeds
        ]
        strong = [[x.membership for x in scan.robust if x.strong] for scan in scans]
        rows.append(
            {
                "network": network,
                "seeds": len(seeds),
                "agreement": agreement([chosen(scan)[0] for scan in scans]),
                "leiden_agreement": agreement([adapter("leiden")(adjacency, x) for x in seeds]),
                "first_strong": np.mean([any(x.strong for x in s.robust[:1]) for s in scans]),
                "strong_scales": np.mean([len(scales) for scales in strong]),
                "strong_again": found_again(strong, job.params.match),
            }
        )
    write_table(pd.DataFrame(rows).round(4), job.outputs.summary)


def agreement(partitions: Sequence[Labels]) -> float:
    """The mean adjusted Rand index between any two."""
    return float(np.mean([adjusted_rand(*pair) for pair in combinations(partitions, 2)]))


def found_again(scales: Sequence[Sequence[np.ndarray]], match: float) -> float:
    """The chance that a scale of one seed has a match among those of a given other seed."""
    matched = [
        any(adjusted_rand(scale, other) >= match for other in others)
        for own, others in permutations(scales, 2)
        for scale in own
    ]
    return float(np.mean(matched)) if matched else np.nan
