# One table of all the claims, from those of each figure.


rule join_claims:
    """Join the claims of every figure into one table, beside the verdicts of the exploration."""
    input:
        groups=[claims_table(name) for name in JUDGED],
        exploration=EXPLORATION,
        after_freeze=AFTER_FREEZE,
    output:
        claims=panel("claims"),
        controls=panel("claims_controls"),
        evidence=panel("claims_evidence"),
    localrule: True
    params:
        settings(run_seed=config["seed"]),
    shell:
        call("common.claims.join")
