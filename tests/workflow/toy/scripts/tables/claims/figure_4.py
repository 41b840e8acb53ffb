from scripts.tables.claim import Outcome, Reading, Statement, read_rows, write_claims


def claims(job):
    size = int(read_rows(job.inputs.table)[0]["value"])
    write_claims(job, [has_size(size, 8), has_size(size, 9), has_size(size, 7, control=True)])


def has_size(size, paper, control=False):
    outcome = Outcome.PASSES if size == paper else Outcome.FAILS
    rows = ["figure_4a.csv where value > 0: line 2"]
    return Statement(
        id=f"is_{paper}",
        source="Fig. 4",
        claim="The |data| has a size",
        readings=[Reading(paper=paper, ours=size, tolerance="exactly", outcome=outcome, rows=rows)],
        changed="Set late." if paper == 9 else "",
        control=control,
    )
