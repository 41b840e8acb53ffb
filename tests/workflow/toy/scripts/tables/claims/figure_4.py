from scripts.tables.claim import Claim, read_rows, write_claims


def claims(job):
    size = int(read_rows(job.inputs.table)[0]["value"])
    common = {"source": "Fig. 4", "claim": "The |data| has a size", "ours": size, "tolerance": 0}
    write_claims(job, [Claim(id=f"is_{n}", paper=n, holds=size == n, **common) for n in (8, 9)])
