# One table of all the claims, from those of each figure.


rule join_claims:
    """Join the claims of every figure into one table, beside the verdicts of the exploration."""
    input:
        code=code("tables.join_claims"),
        groups=[claims_table(group) for group in CLAIM_GROUPS],
        exploration="report/exploration.csv",
    output:
        claims=panel("claims"),
        controls=panel("claims_controls"),
        evidence=panel("claims_evidence"),
    log:
        logfile("join_claims"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=200,
        runtime=2,
    params:
        **job("join_claims", run_seed=config["seed"]),
    shell:
        RUN
