"""The claims of Figure 2, and those that control 2 tests."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from scripts.job import Job, Named
from scripts.tables.claim import Claim, write_claims
from scripts.tidy import read_table

_MIXED = 0.75
_SIGMAS = {
    "each_time": "σ as in Eq. 4",
    "largest": "each σ at its largest over time, as in the authors' script",
    "within": "the within-block σ, as in the authors' script",
}


def claims(job: Job) -> None:
    tables = {name: read_table(path) for name, path in job.inputs.items()}
    limits = job.params
    rows = [*spectrum_claims(tables["c"], tables["d"], limits)]
    for sigma in ("each_time", "largest"):
        rows += peak_claims(tables["gaps"], sigma, limits)
        rows += vanishing_claims(tables["gaps"], sigma, limits)
    rows += noise_claims(tables["h"], limits)
    rows += (critical_claim(tables["h"], tables["i"], s, limits) for s in ("each_time", "within"))
    rows += over_time_claims(tables["control"], limits)
    write_claims(job, rows)


def spectrum_claims(dense: pd.DataFrame, sparse: pd.DataFrame, limits: Named) -> Iterator[Claim]:
    found, expected = dense.loc[dense["community"], "eigenvalue"], dense["expected"].iloc[0]
    judged = len(found) >= limits["judged_from_graphs"]
    yield Claim(
        id="fig2c_eigenvalue",
        source="Fig. 2c",
        claim="In the dense model, λ_c is close to 2 p_out / (p_in + p_out)",
        paper=expected,
        ours=found.mean(),
        spread=_spread(found),
        tolerance=f"{limits['eigenvalue_share']:.0%}",
        holds=_if(judged, abs(found.mean() / expected - 1) <= limits["eigenvalue_share"]),
    )
    for panel, model, spectra, apart in (
        ("c", "dense", dense, True),
        ("d", "sparse", sparse, False),
    ):
        values, community = spectra["eigenvalue"], spectra["community"]
        separation = values[~community].min() - values[community].max()
        yield Claim(
            id=f"fig2{panel}_separation",
            source=f"Fig. 2{panel}",
            claim=f"In the {model} model, λ_c {'stands' if apart else 'does not stand'} apart "
            "from the other eigenvalues",
            paper="well separated" if apart else "overlapping",
            ours=f"the lowest other eigenvalue is {separation:+.3f} from the highest λ_c",
            spread=f"pooled over {community.sum()} graphs",
            tolerance=f"apart means more than +{limits['separation']}",
            holds=_if(judged, (separation > limits["separation"]) == apart),
        )


def peak_claims(gaps: pd.DataFrame, sigma: str, limits: Named) -> Iterator[Claim]:
    for panel, model in (("e", "dense"), ("f", "sparse")):
        peaks = _peaks(gaps, model, sigma)
        judged = len(peaks) >= limits["judged_from_graphs"]
        log_times, expected = np.log10(peaks["time"]), -np.log10(peaks["expected"].iloc[0])
        yield Claim(
            id=f"fig2{panel}_peak_time_{sigma}",
            source=f"Fig. 2{panel}",
            claim=f"In the {model} model, the gap peaks near τ = 1 / λ_c ({_SIGMAS[sigma]})",
            paper=f"log τ = {expected:.2f}",
            ours=f"log τ = {log_times.mean():.2f}",
            spread=_spread(log_times),
            tolerance=limits["peak_decades"],
            holds=_if(judged, abs(log_times.mean() - expected) <= limits["peak_decades"]),
        )
        within = peaks["within_kappa"]
        yield Claim(
            id=f"fig2{panel}_peak_curvature_{sigma}",
            source=f"Fig. 2{panel}",
            claim=f"In the {model} model, edges within a block have κ near {_MIXED} where the gap "
            f"peaks ({_SIGMAS[sigma]})",
            paper=_MIXED,
            ours=within.mean(),
            spread=_spread(within),
            tolerance=limits["peak_curvature"],
            holds=_if(judged, abs(within.mean() - _MIXED) <= limits["peak_curvature"]),
        )


def vanishing_claims(gaps: pd.DataFrame, sigma: str, limits: Named) -> Iterator[Claim]:
    column, share = f"gap_{sigma}", limits["vanishing_share"]
    peaks = {model: _peaks(gaps, model, sigma)[column] for model in ("dense", "sparse", "random")}
    judged = len(peaks["random"]) >= limits["judged_from_graphs"]
    first = gaps[gaps["time"] == gaps["time"].min()].groupby("model")[column].mean()
    early = {model: first[model] / peaks[model].mean() for model in ("dense", "sparse")}
    yield Claim(
        id=f"fig2ef_vanishes_early_{sigma}",
        source="Eq. 4, Fig. 2e, f",
        claim=f"The gap vanishes as τ → 0 ({_SIGMAS[sigma]})",
        paper=0,
        ours=", ".join(f"{part:.0%} of its peak ({model})" for model, part in early.items()),
        spread=f"means of {len(peaks['dense'])} graphs at τ = {gaps['time'].min():g}",
        tolerance=f"{share:.0%} of its peak",
        holds=_if(judged, all(part <= share for part in early.values())),
    )
    allowed = share * peaks["sparse"].mean()
    yield Claim(
        id=f"fig2g_no_gap_{sigma}",
        source="Fig. 2g",
        claim=f"A random graph has no gap at any time ({_SIGMAS[sigma]})",
        paper=0,
        ours=peaks["random"].mean(),
        spread=_spread(peaks["random"]),
        tolerance=f"{allowed:.2g}, which is {share:.0%} of the sparse model's peak",
        holds=_if(judged, peaks["random"].mean() <= allowed),
    )


def noise_claims(sweep: pd.DataFrame, limits: Named) -> Iterator[Claim]:
    level, factor = sweep["noise_level"].iloc[0], limits["noise_factor"]
    for name, source, text, values in (
        (
            "fig2h_gap_at_limit",
            "Fig. 2h",
            "The gap has fallen to the noise level at the Kesten-Stigum ratio",
            _at_limit(sweep, "gap_each_time"),
        ),
        (
            "control2_noise_floor",
            "Fig. 2h, control 2",
            "The noise level is the gap left when the planted labels are permuted",
            sweep.groupby("degree")["floor"].mean(),
        ),
    ):
        yield Claim(
            id=name,
            source=source,
            claim=text,
            paper=level,
            ours=_by_degree(values, ".3f"),
            spread=_sample(sweep),
            tolerance=f"a factor of {factor}, at every mean degree",
            holds=_if(
                sweep["nodes"].min() >= limits["judged_from_nodes"],
                values.between(level / factor, level * factor).all(),
            ),
        )


def critical_claim(sweep: pd.DataFrame, critical: pd.DataFrame, sigma: str, limits: Named) -> Claim:
    rows = critical[critical["sigma"] == sigma].set_index("degree")
    close = (rows["critical_ratio"] - rows["limit_ratio"]).abs() <= limits["critical_ratio"]
    return Claim(
        id=f"fig2i_critical_ratio_{sigma}",
        source="Fig. 2i",
        claim="The ratio at which the gap reaches the noise level is the Kesten-Stigum ratio "
        f"({_SIGMAS[sigma]})",
        paper=_by_degree(rows["limit_ratio"], ".2f"),
        ours=_by_degree(rows["critical_ratio"], ".2f"),
        spread=f"within the tolerance at {close.sum()} of {len(close)} mean degrees; sd up to "
        f"{rows['critical_ratio_sd'].max():.2f}; {_sample(sweep)}",
        tolerance=f"{limits['critical_ratio']}, at every mean degree",
        holds=_if(sweep["nodes"].min() >= limits["judged_from_nodes"], close.all()),
    )


def over_time_claims(control: pd.DataFrame, limits: Named) -> Iterator[Claim]:
    judged = control["nodes"].min() >= limits["over_time_judged_from_nodes"]
    detectable = control[control["ratio"] < control["limit_ratio"]].groupby("degree")
    shares = detectable["single"].mean() / detectable["maximum"].mean()
    yield Claim(
        id="control2_single_time",
        source="Fig. 2h, control 2",
        claim="The gap at the one early time of the authors' script is the text's maximum over "
        "time, where the blocks are detectable",
        paper="100%",
        ours=_by_degree(shares, ".0%"),
        spread=_sample(control),
        tolerance=f"at least {limits['single_time_share']:.0%}",
        holds=_if(judged, (shares >= limits["single_time_share"]).all()),
    )
    excess = _at_limit(control, "maximum") / _at_limit(control, "maximum_floor")
    yield Claim(
        id="control2_maximum_at_limit",
        source="Fig. 2h, control 2",
        claim="The maximum of the gap over time has fallen to its own noise floor at the "
        "Kesten-Stigum ratio",
        paper="1 times the floor",
        ours=_by_degree(excess, ".1f"),
        spread=_sample(control),
        tolerance=f"at most {limits['noise_factor']} times the floor",
        holds=_if(judged, (excess <= limits["noise_factor"]).all()),
    )


def _peaks(gaps: pd.DataFrame, model: str, sigma: str) -> pd.DataFrame:
    """The row of each graph's largest gap."""
    rows = gaps[gaps["model"] == model].dropna(subset=f"gap_{sigma}")
    return rows.loc[rows.groupby("graph")[f"gap_{sigma}"].idxmax()]


def _at_limit(sweep: pd.DataFrame, column: str) -> pd.Series:
    """The column at each degree's Kesten-Stigum ratio, its logarithm taken as piecewise linear."""
    return sweep.groupby("degree").apply(
        lambda rows: np.exp(
            np.interp(rows["limit_ratio"].iloc[0], rows["ratio"], np.log(rows[column]))
        )
    )


def _by_degree(values: pd.Series, form: str) -> str:
    shown = ", ".join("none" if np.isnan(value) else format(value, form) for value in values)
    return f"{shown} at mean degree {', '.join(map(str, values.index))}"


def _spread(values: pd.Series) -> str:
    sd = round(values.std(), 12)  # equal values leave a rounding error
    return f"sd {sd:.2g} over {len(values)} graphs" if len(values) > 1 else "one graph"


def _sample(sweep: pd.DataFrame) -> str:
    return f"{sweep['graphs'].min()} graphs of {sweep['nodes'].min()} nodes at each ratio"


def _if(judged: bool, holds: bool) -> bool | None:
    return bool(holds) if judged else None
