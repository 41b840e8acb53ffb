"""The claims of Figure 3, as the authors ran it and under control 1."""

from collections.abc import Iterator

import pandas as pd

from scripts.job import Job, Named
from scripts.tables.claim import Claim, write_claims
from scripts.tidy import read_table

# Each rule for picking a mode: the start of its claims' ids, their source, and its description.
_RULES = {
    "planted_edges": ("fig3c", "Fig. 3c", "The largest Δφ, over the planted between-block edges,"),
    "sorted_nodes": (
        "control1_sorted",
        "Fig. 3c, control 1",
        "The largest Δφ, over all edges with the nodes numbered block by block,",
    ),
    "shuffled_nodes": (
        "control1_shuffled",
        "Fig. 3c, control 1",
        "The largest Δφ, over all edges with the node numbers shuffled,",
    ),
    "spread": (
        "control1_spread",
        "Fig. 3c, control 1",
        "In place of Δφ, a mode's spread over the nodes",
    ),
    "sign_modularity": (
        "control1_modularity",
        "Fig. 3c, control 1",
        "In place of Δφ, the modularity of a mode's signs",
    ),
}


def claims(job: Job) -> None:
    overlaps = read_table(job.inputs["c"])
    write_claims(
        job,
        [
            *example_claims(read_table(job.inputs["a"]), job.params),
            *(picks_best(overlaps, rule, job.params) for rule in _RULES),
            *(beats_second(overlaps, r, job.params) for r in ("planted_edges", "shuffled_nodes")),
            vanishes_at_limit(overlaps, job.params),
        ],
    )


def example_claims(scores: pd.DataFrame, limits: Named) -> Iterator[Claim]:
    judged = limits["example_nodes"] >= limits["judged_from_nodes"]
    for name, whose in (("drawn", "the authors' script's"), ("caption", "the caption's")):
        modes = scores[scores["graph"] == name]
        pick, second = modes.loc[modes["planted_edges"].idxmax()], modes.iloc[0]
        found = pick["overlap"] >= limits["correlated"] and pick["overlap"] > second["overlap"]
        yield Claim(
            id=f"fig3ab_{name}_graph",
            source="Fig. 3a, b",
            claim=f"With {whose} probabilities, the mode of largest Δφ over the planted "
            "between-block edges carries the blocks better than the second mode",
            paper="strong correlation",
            ours=f"overlap {pick['overlap']:.2f} (mode {pick['mode']}); "
            f"second mode {second['overlap']:.2f}",
            spread="one graph",
            tolerance=f"at least {limits['correlated']}, and above the second mode's",
            holds=bool(found) if judged else None,
        )


def picks_best(overlaps: pd.DataFrame, rule: str, limits: Named) -> Claim:
    prefix, source, subject = _RULES[rule]
    means = _detectable_means(overlaps)
    shortfall = means["best"] - means[rule]
    return Claim(
        id=f"{prefix}_picks_best",
        source=source,
        claim=f"{subject} picks a mode close to the best",
        paper="close to the best",
        ours=f"overlap at most {shortfall.max():.3f} below the best mode's",
        spread=f"mean overlap {means[rule].mean():.2f}, best mode {means['best'].mean():.2f}, "
        f"Bethe Hessian {means['bethe_hessian'].mean():.2f}; {_sample(overlaps)}",
        tolerance=f"{limits['shortfall']} at every detectable ratio",
        holds=_verdict(shortfall.max() <= limits["shortfall"], overlaps, limits),
    )


def beats_second(overlaps: pd.DataFrame, rule: str, limits: Named) -> Claim:
    prefix, source, subject = _RULES[rule]
    means = _detectable_means(overlaps)
    lead = means[rule] - means["second"]
    return Claim(
        id=f"{prefix}_beats_second",
        source=source,
        claim=f"{subject} picks a better mode than the second",
        paper="better",
        ours=f"overlap {lead.mean():+.3f} against the second mode's",
        spread=f"{lead.min():+.2f} to {lead.max():+.2f}; {_sample(overlaps)}",
        tolerance=f"at least +{limits['lead']}, on average over the detectable ratios",
        holds=_verdict(lead.mean() >= limits["lead"], overlaps, limits),
    )


def vanishes_at_limit(overlaps: pd.DataFrame, limits: Named) -> Claim:
    best = overlaps[overlaps["rule"] == "best"]
    nearest = best.loc[best["distance_to_limit"].abs().idxmin()]
    judged = nearest["nodes"] >= limits["limit_judged_from_nodes"]
    return Claim(
        id="fig3c_vanishes_at_limit",
        source="Fig. 3c",
        claim="Even the best mode loses its overlap with the blocks at the Kesten-Stigum limit",
        paper=0,
        ours=nearest["overlap_mean"],
        spread=f"sd {nearest['overlap_sd']:.2g} over {nearest['graphs']} graphs of "
        f"{nearest['nodes']} nodes, at ratio {nearest['ratio']:.3f}",
        tolerance=limits["uncorrelated"],
        holds=bool(nearest["overlap_mean"] <= limits["uncorrelated"]) if judged else None,
    )


def _detectable_means(overlaps: pd.DataFrame) -> pd.DataFrame:
    detectable = overlaps[overlaps["distance_to_limit"] > 0]
    return detectable.pivot(index="ratio", columns="rule", values="overlap_mean")


def _sample(overlaps: pd.DataFrame) -> str:
    ratios = len(_detectable_means(overlaps))
    return f"{ratios} ratios, {overlaps['graphs'].min()} graphs of {overlaps['nodes'].min()} nodes"


def _verdict(holds: bool, overlaps: pd.DataFrame, limits: Named) -> bool | None:
    return bool(holds) if overlaps["nodes"].min() >= limits["judged_from_nodes"] else None
