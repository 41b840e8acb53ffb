# Supplementary Tables 1-3: the settings that the rules of Figures S2, S3 and 4 run with.


rule supplementary_tables:
    """Write the settings of every method as Supplementary Tables 1-3."""
    input:
        code=code("tables.supplementary"),
    output:
        **{name: panel(name) for name in ("table_s1", "table_s2", "table_s3")},
    log:
        logfile("supplementary_tables"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        **job(
            "tabulate",
            table_s1=benchmark_settings("block_model"),
            table_s2=benchmark_settings("lfr"),
            table_s3={
                "geometric": {
                    **settings_of(rules.scan_neurons, scan="neurons"),
                    "time_unit": "gap",
                },
                "baselines": {
                    "markov_stability": {
                        **settings_of(rules.scan_neurons_markov),
                        "time_unit": "gap",
                    },
                    "wavelets": S3_WAVELETS,
                    **S3["baselines"],
                },
            },
        ),
    shell:
        RUN
