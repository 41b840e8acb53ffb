from scripts.common.claims.claim import Outcome, Reading, Statement, read_rows, write_claims


def judge_figure_4(job):
    size = int(read_rows(job.inputs.tables[0])[0]["value"])
    write_claims(job, [has_size(size, paper, job.params.tolerance) for paper in (8, 9, 7)])


def has_size(size, paper, tolerance):
    outcome = Outcome.PASSES if abs(size - paper) <= tolerance else Outcome.FAILS
    rows = ["figure_4a.csv where value > 0: line 2"]
    return Statement(
        id=f"is_{paper}",
        source="Fig. 4",
        claim="The |data| has a size",
        readings=[Reading(paper=paper, ours=size, tolerance="exactly", outcome=outcome, rows=rows)],
        control=paper == 7,
    )
