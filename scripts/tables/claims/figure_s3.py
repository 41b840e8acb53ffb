"""The claims of Supplementary Figure 3, the one on hierarchical clustering, and control 3.

Like is compared with like: a chosen scale with a chosen cut, and the best with the best.
"""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from scripts import method_names as names
from scripts.job import Job
from scripts.tables.claim import Claim, write_claims
from scripts.tidy import read_table

_WORDS = {names.CHOSEN: "as each chooses for itself", names.HINDSIGHT: "each at its best scale"}


def claims(job: Job) -> None:
    methods, control = read_table(job.inputs.a), read_table(job.inputs.control)
    rows = [
        *_only_geometric(methods, job.params.found),
        _wavelets_miss_their_best(read_table(job.inputs.b), job.params.margin),
        *_simple_baselines(control, job.params.margin),
        _lengths(control, job.params.same),
    ]
    # Figure 4's scans are too coarse in the smallest preset to place a plateau.
    write_claims(job, [replace(row, holds=None) for row in rows] if job.preset == "quick" else rows)


def _only_geometric(methods: pd.DataFrame, found: float) -> Iterator[Claim]:
    others = methods[~methods.method.str.startswith("Geometric")]
    for choice, words in _WORDS.items():
        ours = _distance(methods, names.GEOMETRIC, choice)
        rival = _nearest(others if choice == names.HINDSIGHT else others[others.choice == choice])
        yield Claim(
            id=f"figs3_only_geometric_{choice}",
            source="Fig. S3a",
            claim=f"Of the paper's methods, {words}, only geometric modularity finds the scale of "
            "the neuron classes",
            paper="only geometric modularity",
            **_against(ours, rival),
            tolerance=f"a normalised VI of at most {found:g} counts as found",
            holds=bool(ours <= found < rival.vi),
        )


def _wavelets_miss_their_best(scans: pd.DataFrame, margin: float) -> Claim:
    best, peak = (scans[scans[mark]].vi.to_numpy() for mark in ("best_scale", "best_maximum"))
    loss = pd.Series(peak - best)
    maxima = scans.groupby("repeat").stability_maximum.sum().mean()
    return Claim(
        id="figs3b_wavelet_scale",
        source="Fig. S3b",
        claim="The wavelet method's best scale is not a local maximum of its stability",
        paper="not a maximum",
        ours=f"normalised VI {best.mean():.3f} at the best scale, and {peak.mean():.3f} at the "
        f"best of about {maxima:.0f} maxima",
        spread=f"difference from {loss.min():.3f} to {loss.max():.3f} in {len(loss)} scan(s)",
        tolerance=f"the best scale is closer by at least {margin:g}",
        holds=bool(loss.mean() >= margin) if len(loss) else None,
    )


def _simple_baselines(control: pd.DataFrame, margin: float) -> Iterator[Claim]:
    def closer(choice: str, rival: pd.Series) -> dict:
        ours = _distance(control, names.GEOMETRIC, choice)
        return _against(ours, rival) | {
            "tolerance": f"geometric modularity is closer by at least {margin:g}",
            "holds": bool(ours <= rival.vi - margin),
        }

    linkages = control[control.method.str.endswith(" linkage")]
    for choice, words in _WORDS.items():
        yield Claim(
            id=f"hierarchical_fails_{choice}",
            source="text (control 3)",
            claim=f"Hierarchical clustering misses the neuron classes that geometric modularity "
            f"finds, {words}",
            paper="fails",
            **closer(choice, _nearest(linkages[linkages.choice == choice])),
        )
    yield Claim(
        id="control3_identical_profiles",
        source="Fig. 4i (control 3)",
        claim="Geometric modularity at its best scale comes closer to the classes than grouping "
        "the neurons whose gene profiles are identical",
        paper="not compared",
        **closer(names.HINDSIGHT, _nearest(control[control.method == names.IDENTICAL_PROFILES])),
    )


def _lengths(control: pd.DataFrame, same: float) -> Claim:
    ours, default = (
        _distance(control, method, names.HINDSIGHT)
        for method in (names.GEOMETRIC, names.DEFAULT_LENGTHS)
    )
    return Claim(
        id="control3_lengths",
        source="Fig. 4i (control 3)",
        claim="The best scale is as close to the classes with lengths 1/w as with lengths w",
        paper="not compared",
        ours=f"normalised VI {default:.3f} with 1/w, and {ours:.3f} with w",
        spread="one scan each",
        tolerance=same,
        holds=bool(default <= ours + same),
    )


def _distance(table: pd.DataFrame, method: str, choice: str) -> float:
    return table.set_index(["method", "choice"]).vi[method, choice]


def _nearest(rivals: pd.DataFrame) -> pd.Series:
    return rivals.sort_values("vi").iloc[0]


def _against(ours: float, rival: pd.Series) -> dict:
    value = "no stable scale" if pd.isna(ours) else f"normalised VI {ours:.3f}"
    repeated = f"sd {rival.vi_sd:.3f} over {rival.runs} runs of the rival"
    return {
        "ours": f"{value}, against {rival.vi:.3f} ({rival.method})",
        "spread": repeated if rival.runs > 1 else "one run each",
    }
