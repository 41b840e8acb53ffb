"""Our own claims. They are judged as controls, so they never count among the paper's statements.

The kindest reading decides a statement, so each of ours has one, and the rest are context.
"""

from collections.abc import Iterator

from scripts.common.claims.claim import Basis, Reading, Statement, write_claims
from scripts.common.claims.judging import Table, above, if_large, input_tables, mean_of
from scripts.common.job import Job, Named
from scripts.figure_real_networks.leads import paired

_OF_PARTITIONS = {
    "ari": "adjusted Rand index of the first choice",
    "ami": "adjusted mutual information of the first choice",
    "best_ari": "adjusted Rand index of the best choice, in hindsight",
}
_OF_EDGES = {"auc": "AUC", "precision": "share of the first edges that lie between groups"}
_NOTE = "Our rules were chosen on most of these networks, and several networks share a source."


def judge_figure_real_networks(job: Job) -> None:
    tables = input_tables(job)
    communities, edges = tables.figure_real_networks_communities, tables.figure_real_networks_edges
    write_claims(job, [*scan_leads(communities, job.params), *separation_leads(edges, job.params)])


def scan_leads(table: Table, limits: Named) -> Iterator[Statement]:
    for key, method in _rivals(table):
        yield Statement(
            id=f"real_scan_beyond_{key}",
            source="this project, on real networks",
            claim=f'The automatic scan comes closer to the known groups than "{method}"',
            readings=_readings(table, key, _OF_PARTITIONS, limits),
            note=_NOTE,
            control=True,
        )


def separation_leads(table: Table, limits: Named) -> Iterator[Statement]:
    for key, method in _rivals(table):
        yield Statement(
            id=f"real_separation_beyond_{key}",
            source="this project, on real networks",
            claim=f'The separation tells the edges between known groups better than "{method}"',
            readings=_readings(table, key, _OF_EDGES, limits),
            note=_NOTE,
            control=True,
        )


def _rivals(table: Table) -> list[list[str]]:
    return table.rows[["key", "method"]].drop_duplicates().to_numpy().tolist()[1:]


def _readings(table: Table, key: str, measures: dict[str, str], limits: Named) -> list[Reading]:
    both = table.where(f"key in {[table.rows['key'].iloc[0], key]}")
    readings: list[Reading] = []
    for measure, name in measures.items():
        pairs = paired(both.rows, key, measure)
        lead = mean_of(pairs["ours"] - pairs["theirs"])
        reading = Reading(
            name=name,
            basis=Basis.CONTEXT if readings else Basis.TEXT,
            paper="not tested",
            ours=f"{pairs['ours'].mean():.3f} against {pairs['theirs'].mean():.3f}",
            spread=f"difference: {lead.spread('networks', '.3f')}",
            tolerance=f"above by more than {limits.lead:g}",
            outcome=if_large(len(pairs) >= limits.least_networks, above(lead, limits.lead)),
            rows=[both],
        )
        readings.append(reading)
    return readings
