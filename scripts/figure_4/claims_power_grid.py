"""The statements about the European power grid, Fig. 4d-f."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from scripts.common.claims.claim import Basis, Outcome, Reading, Statement
from scripts.common.claims.judging import Table, exactly, if_large
from scripts.common.job import Named

# The grid is scanned with the κ0 = 0 of the authors' script, which the text does not have.
_reading = partial(Reading, basis=Basis.CODE, spread="one scan of one network")


def statements(tables: Named, limits: Named) -> Iterator[Statement]:
    yield many_minima(tables.figure_4d_repeats, limits)
    for letter in "ef":
        yield stable_scale(tables.figure_4d_repeats, tables.figure_4d, letter, limits)
    yield regions(tables.figure_4e_regions, limits)
    yield east_and_west(tables.figure_4f_sides, limits)
    yield iron_curtain(tables.figure_4f_sides, limits)


def many_minima(scan: Table, limits: Named) -> Statement:
    minima = scan.where("vi_minimum")
    times = ", ".join(f"{time:g}" for time in minima.rows["log10_time"])
    count = len(minima.rows)
    outcome = Outcome.UNDECIDED if 0 < count < limits.min_minima else exactly(count > 0)
    return Statement(
        id="fig4d_many_minima",
        source="Fig. 4d",
        claim="The grid's VI among runs has many minima, which mark several scales",
        note="Some minima are deep only beside a spike at one time, where the runs split.",
        readings=[
            _reading(
                paper="many",
                ours=str(count) + (f", at log τ = {times}" if times else ""),
                spread=_over_seeds(scan),
                tolerance=f"at least {limits.min_minima} that are {limits.min_depth} deep; "
                "it fails if none is",
                outcome=_judged(outcome, limits),
                rows=[minima],
            )
        ],
    )


def stable_scale(scan: Table, first: Table, letter: str, limits: Named) -> Statement:
    """By the paper's criterion, a minimum of VI. Runs that agree with no minimum cannot decide."""
    log_time, around = _paper_time(letter, limits), _around(scan, letter, limits)
    minima = scan.where(f"vi_minimum and vi <= {limits.max_vi}")
    times, found = scan.rows["log10_time"].to_numpy(), minima.rows["log10_time"].to_numpy()
    close = np.abs(np.subtract.outer(times, found)).round(9) <= limits.time_tolerance
    if minima.rows.index.isin(around.rows.index).any():
        outcome = Outcome.PASSES
    else:
        outcome = Outcome.FAILS if around.rows["vi"].median() > limits.max_vi else Outcome.UNDECIDED
    nearest = min(found, key=lambda time: abs(time - log_time), default=None)
    persisting = _around(first, letter, limits).where("plateau > 0")
    return Statement(
        id=f"fig4{letter}_stable_scale",
        source=f"Fig. 4d, {letter}",
        claim=f"The grid has a stable scale at log τ = {log_time}",
        note="Times are in gap units. The partition drifts with time, so no scale lasts long.",
        readings=[
            _reading(
                name="as a minimum of VI among runs",
                paper=log_time,
                ours="no minimum" if nearest is None else nearest,
                spread=f"{_over_seeds(scan)}; {close.any(axis=1).mean():.0%} of times would pass",
                tolerance=f"a minimum {limits.min_depth} deep, with VI at most {limits.max_vi}, "
                f"within {limits.time_tolerance} decades",
                outcome=_judged(outcome, limits),
                rows=[minima, around],
            ),
            _reading(
                name="as a plateau, by our rule",
                basis=Basis.CONTEXT,
                paper=log_time,
                ours=f"{len(persisting.rows)} of the {len(around.rows)} times around it lie on one",
                spread=f"{(first.rows['plateau'] > 0).mean():.0%} of all times lie on one",
                tolerance=f"a plateau within {limits.time_tolerance} decades",
                outcome=_judged(exactly(len(persisting.rows) > 0), limits),
                rows=[persisting],
            ),
        ],
    )


def regions(overlaps: Table, limits: Named) -> Statement:
    """The text gives its regions as examples, so most of them matching cannot decide."""
    around = _around(overlaps, "e", limits)
    by_time = around.rows.pivot(index="log10_time", columns="region", values="overlap")
    marked = (by_time >= limits.min_overlap).mean(axis=1)
    best = by_time[marked == marked.max()].mean(axis=1).idxmax()
    drawn = by_time.index[np.abs(by_time.index - _paper_time("e", limits)).round(9).argmin()]

    def reading(name: str, time: float) -> Reading:
        outcome = Outcome.UNDECIDED if 0.5 < marked[time] < 1 else exactly(marked[time] == 1)
        return _reading(
            name=name,
            paper="a community for each",
            ours=", ".join(f"{region} {value:.2f}" for region, value in by_time.loc[time].items()),
            spread=f"one scan, at log τ = {time:g}",
            tolerance=f"each has a Jaccard index of {limits.min_overlap} with one community; "
            "it fails if no more than half do",
            outcome=_judged(outcome, limits),
            rows=[around],
        )

    return Statement(
        id="fig4e_regions",
        source="Fig. 4e",
        claim="The finer scale marks Scandinavia, the Benelux, Czechoslovakia and the Balkans",
        note="A node's country is that of its place on the map. Scandinavia is western Denmark.",
        readings=[
            reading("at the time drawn", drawn),
            reading("at the time near the paper's that fits best", best),
        ],
    )


def east_and_west(sides: Table, limits: Named) -> Statement:
    return Statement(
        id="fig4f_east_and_west",
        source="Fig. 4f",
        claim="The coarser scale divides historical Eastern from Western Europe",
        note="The East is the formerly socialist states, Yugoslavia among them.",
        readings=[_divides(sides, "outside Germany", limits)],
    )


def iron_curtain(sides: Table, limits: Named) -> Statement:
    return Statement(
        id="fig4f_iron_curtain",
        source="Fig. 4f",
        claim="Within Germany that boundary runs along the Iron Curtain",
        note="Our line for the former border is approximate, so nodes near it are left out. "
        "We have no map of the electricity companies, and do not judge that part.",
        readings=[_divides(sides, "Germany", limits)],
    )


def _divides(sides: Table, area: str, limits: Named) -> Reading:
    around = _around(sides.where(f"area == '{area}'"), "f", limits)
    shares = around.rows.pivot(index="log10_time", columns="side", values="in_eastern_community")
    right = np.minimum(shares["east"], 1 - shares["west"])
    time = right.idxmax()
    east, west = shares.loc[time, ["east", "west"]]
    return _reading(
        name="at the time near the paper's that fits best",
        paper="East apart from West",
        ours=f"one community holds {east:.0%} of the eastern nodes and {west:.0%} of the western",
        spread=f"one scan, at log τ = {time:g}",
        tolerance=f"at least {limits.min_share:.0%} of each side's nodes lie on their own side",
        outcome=_judged(exactly(right[time] >= limits.min_share), limits),
        rows=[around],
    )


def _over_seeds(scan: Table) -> str:
    return f"the median over {scan.rows['seeds'].iloc[0]} seeds of the optimiser"


def _paper_time(letter: str, limits: Named) -> float:
    return dict(zip("ef", limits.paper_scales["power_grid"], strict=True))[letter]


def _around(table: Table, letter: str, limits: Named) -> Table:
    """The rows within the tolerance of the paper's time, or as near to it as the scan comes."""
    log_time = _paper_time(letter, limits)
    reach = max(limits.time_tolerance, (table.rows["log10_time"] - log_time).abs().min())
    return table.where(f"{log_time - reach:g} <= log10_time <= {log_time + reach:g}")


def _judged(outcome: Outcome, limits: Named) -> Outcome:
    return if_large(limits.runs["power_grid"] >= limits.min_runs, outcome)
