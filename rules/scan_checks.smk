# Beyond the paper: whether the automatic scan finds what is there, and nothing else.

CHECKS = config["scan_checks"]


rule scan_checks:
    """The tables of all the checks."""
    input:
        tables(*about("scan_checks")["tables"]),


rule scan_checks_planted:
    """Write how well the scan, its control and its peers recover planted communities."""
    output:
        summary=panel("scan_checks_planted"),
        runs=panel("scan_checks_planted_runs"),
    params:
        settings(CHECKS["scan_checks_planted"]),
    shell:
        call("scan_checks.synthetic")


rule scan_checks_unplanted:
    """Write how often the scan reports a scale that is not planted."""
    output:
        summary=panel("scan_checks_unplanted"),
        runs=panel("scan_checks_unplanted_runs"),
    params:
        settings(CHECKS["scan_checks_unplanted"], match=CHECKS["match"]),
    shell:
        call("scan_checks.synthetic")


rule scan_checks_seeds:
    """Write how far the scan's seeds agree on each real network."""
    input:
        **REAL_NETWORKS,
    output:
        summary=panel("scan_checks_seeds"),
    params:
        settings(CHECKS["scan_checks_seeds"], match=CHECKS["match"]),
    shell:
        call("scan_checks.seeds")


rule scan_checks_sketch:
    """Write how close the sketch comes to exact values on some of the real networks."""
    input:
        **{
            part: expand(path, network=CHECKS["sketch_networks"])
            for part, path in REAL_NETWORK.items()
        },
    output:
        summary=panel("scan_checks_sketch"),
    params:
        settings(CHECKS["scan_checks_sketch"]),
    shell:
        call("scan_checks.sketch")


rule scan_checks_dense:
    """Write how the choice of a sparse graph changes the communities of dense similarities."""
    output:
        summary=panel("scan_checks_dense"),
    params:
        settings(CHECKS["scan_checks_dense"]),
    shell:
        call("scan_checks.dense")
