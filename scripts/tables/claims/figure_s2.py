"""The claims of Supplementary Figure 2, and control 4.

Each comparison is judged twice: at the scale that the paper's rule picks, and at the best scale.
The two differ where the curvature holds the groups but the rule misses them.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from scripts.job import Job
from scripts.method_names import AUTOMATIC_RULE, BEST_SCALE, LOWEST_VI
from scripts.tables.claim import Claim, write_claims
from scripts.tidy import read_table

_RULES = {
    "lowest_vi": (LOWEST_VI, "at the scale of lowest VI"),
    "hindsight": (BEST_SCALE, "at its best scale in hindsight"),
}


@dataclass(frozen=True)
class Benchmark:
    panel: str
    name: str
    scores: pd.DataFrame  # graphs x methods, empty where a run did not finish
    least_graphs: float  # for a verdict; infinite if the graphs are not the paper's

    def compare(self, method: str, rivals: list[str], least: float) -> dict:
        """`method` against the best variant of any rival, on the graphs where all finished."""
        rivals = [title for title in self.scores if title.startswith(tuple(rivals))]
        scores = self.scores[[method, *rivals]].dropna()
        rival = scores[rivals].mean().fillna(0).idxmax()
        lead = scores[method] - scores[rival]
        return {
            "ours": f"adjusted Rand index {scores[method].mean():.2f} against "
            f"{scores[rival].mean():.2f} ({rival})",
            "spread": f"difference {lead.mean():+.2f}, standard error {lead.sem():.2f} over "
            f"{len(lead)} of {len(self.scores)} graphs",
            "tolerance": f"difference at least {least:+g}",
            "holds": bool(lead.mean() >= least) if len(lead) >= self.least_graphs else None,
        }


def claims(job: Job) -> None:
    runs = read_table(job.inputs.runs)
    limit = read_table(job.inputs.a).kesten_stigum_ratio.iloc[0]
    detectable = runs[(runs.benchmark == "block_model") & (runs.level < limit)]
    blocks = _benchmark(job, "block_model", "a", "the sparse block model", detectable)
    mixed = runs[(runs.benchmark == "lfr") & (runs.level <= job.params.largest_mixing)]
    lfr = _benchmark(job, "lfr", "b", "LFR graphs", mixed)
    close, above = -job.params.close, job.params.above
    classical = ["Modularity", "Spectral", "Girvan–Newman"]
    write_claims(
        job,
        [
            *_versus(blocks, "belief_propagation", "close to", ["Belief propagation"], close),
            *_versus(blocks, "classical", "above", classical, above),
            _ricci_flow_fails(blocks, job.params.failure),
            *_versus(lfr, "modularity", "as good as", ["Modularity", "Spinglass"], close),
            *_versus(lfr, "ricci_flow", "above", ["Ricci flow"], above),
            _rule_finds_the_scale(blocks, close),
            _rule_finds_the_scale(lfr, close),
        ],
    )


def _benchmark(job: Job, key: str, panel: str, name: str, runs: pd.DataFrame) -> Benchmark:
    scores = runs.pivot(index=["level", "graph"], columns="method", values="ari")
    scores = scores.reindex(columns=read_table(job.inputs[panel]).method.unique())
    least = job.params.least_graphs if job.params.paper_graphs[key] else float("inf")
    return Benchmark(panel, name, scores, least)


def _versus(
    benchmark: Benchmark, key: str, relation: str, rivals: list[str], least: float
) -> Iterator[Claim]:
    for suffix, (rule, where) in _RULES.items():
        yield Claim(
            id=f"figs2{benchmark.panel}_{key}_{suffix}",
            source=f"Fig. S2{benchmark.panel}",
            claim=f"On {benchmark.name}, geometric modularity {where} is {relation}: "
            + ", ".join(rivals),
            paper=relation,
            **benchmark.compare(rule, rivals, least),
        )


def _ricci_flow_fails(blocks: Benchmark, failure: float) -> Claim:
    scores = blocks.scores["Ricci flow"].dropna()
    means = scores.groupby("level").mean()
    return Claim(
        id="figs2a_ricci_flow_fails",
        source="Fig. S2a",
        claim="Ricci flow fails on the sparse block model at every density ratio",
        paper="fails",
        ours=f"adjusted Rand index at most {means.max():.3f}",
        spread=f"sd {scores.std():.3f} over {len(scores)} of {len(blocks.scores)} graphs",
        tolerance=f"at most {failure:g} at every ratio",
        holds=bool(means.max() <= failure) if len(scores) >= blocks.least_graphs else None,
    )


def _rule_finds_the_scale(benchmark: Benchmark, least: float) -> Claim:
    result = benchmark.compare(LOWEST_VI, [BEST_SCALE], least)
    result["ours"] += f"; {benchmark.scores[AUTOMATIC_RULE].mean():.2f} by our automatic rule"
    return Claim(
        id=f"control4_lowest_vi_s2{benchmark.panel}",
        source="Supplementary Note 3 (control 4)",
        claim=f"On {benchmark.name}, the lowest VI among runs marks the right scale",
        paper="the right scale",
        **result,
    )
