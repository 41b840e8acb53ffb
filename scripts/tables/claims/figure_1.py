"""The claims of Eqs. 2 and 3, of the lazy-walk limit, and of Fig. 1f."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from scripts.job import Job, Named
from scripts.tables.claim import Claim, write_claims
from scripts.tidy import read_table


def claims(job: Job) -> None:
    limits, crossings = read_table(job.inputs.limits), read_table(job.inputs.crossings)
    params = job.params
    write_claims(
        job, [*_limits(limits, params), *_mixing(limits, params), *_bundles(crossings, params)]
    )


def _limits(edges: pd.DataFrame, params: Named) -> Iterator[Claim]:
    for name, limit, towards in (("early", 0, "0"), ("late", 1, "∞")):
        kappa = edges[f"kappa_{name}"]
        farthest = (kappa - limit).abs().max()
        yield Claim(
            id=f"eq2_{name}_limit",
            source="Eq. 2",
            claim=f"κ tends to {limit} as τ tends to {towards}",
            paper=limit,
            ours=kappa.mean(),
            spread=f"within {farthest:.1g} on {len(edges)} edges, at τ = {params.limits[name]:g}",
            tolerance=params.limit_tolerance,
            holds=farthest <= params.limit_tolerance,
        )

    first, second = params.limits["lazy_times"]
    differences = edges[["lazy_difference_first", "lazy_difference_second"]].max().to_numpy()
    order = np.log(differences[1] / differences[0]) / np.log(second / first)
    yield Claim(
        id="lazy_walk_limit",
        source="text after Eq. 2",
        claim="Small τ recovers the lazy-walk curvature to first order: the power of τ in the rest",
        paper=2,
        ours=order,
        spread=f"at most {differences[0]:.1g} apart at τ = {first:g}, on {len(edges)} edges",
        tolerance=params.order_tolerance,
        holds=order >= 2 - params.order_tolerance,
    )


def _mixing(edges: pd.DataFrame, params: Named) -> Iterator[Claim]:
    """Eq. 3 and its proof measure mixing in two ways, so both are judged."""
    bound = 1 - params.threshold
    readings = {
        "eq3_measures": ("measures_apart", "Eq. 3, as in its proof", "between the two measures"),
        "eq3_plan": ("plan_from_stationary", "Eq. 3, as written", "of the plan from its limit"),
    }
    for name, (column, source, what) in readings.items():
        distance = edges[column]
        yield Claim(
            id=name,
            source=source,
            claim=f"Once κ ≥ {params.threshold}, the total variation {what} is at most {bound}",
            paper=bound,
            ours=distance.max(),
            spread=f"the largest of {len(edges)} edges; the least is {distance.min():.2g}",
            tolerance=params.limit_tolerance,
            holds=distance.max() <= bound + params.limit_tolerance,
        )


def _bundles(crossings: pd.DataFrame, params: Named) -> Iterator[Claim]:
    times = crossings.pivot(index="replicate", columns="bundle", values="log10_time")

    def judged(holds: bool) -> bool | None:
        return holds if len(times) >= params.min_replicates else None

    def spread(values: pd.Series) -> str:
        return f"sd {values.std():.2g} over {len(values)} graphs" if len(values) > 1 else "1 graph"

    separation = crossings.groupby("replicate")["separation"].min()
    yield Claim(
        id="fig1f_bundles",
        source="Fig. 1f",
        claim="The curvatures form three distinct bundles",
        paper="3 bundles",
        ours=f"the nearest two of the 3 lie {separation.mean():.1f} sd apart",
        spread=spread(separation),
        tolerance=f"at least {params.min_separation} sd",
        holds=judged(separation.mean() >= params.min_separation),
    )

    first, second = params.paper_crossings
    passes = f"passes {params.threshold}"
    for name, text, paper, ours in (
        (
            "first_crossing",
            f"log τ (raw) at which the first bundle {passes}",
            first,
            times["within"],
        ),
        (
            "second_crossing",
            f"log τ (raw) at which the second bundle {passes}",
            second,
            times["paired"],
        ),
        (
            "spacing",
            "Decades between the two scales",
            second - first,
            times["paired"] - times["within"],
        ),
    ):
        yield Claim(
            id=f"fig1f_{name}",
            source="Fig. 1f",
            claim=text,
            paper=paper,
            ours=ours.mean(),
            spread=spread(ours),
            tolerance=params.crossing_tolerance,
            holds=judged(abs(ours.mean() - paper) <= params.crossing_tolerance),
        )
