# Supplementary Tables 1-3: the settings that the rules of Figures S2, S3 and 4 run with.

from types import SimpleNamespace

GAP_UNITS = {"time_unit": "gap"}


rule supplementary_tables:
    """Write the settings of every method as Supplementary Tables 1-3."""
    output:
        **{name: panel(name) for name in SUPPLEMENTARY_TABLES},
    localrule: True
    params:
        settings(
            {
                name: {
                    "geometric": PAPER_SCANS[benchmark],
                    "baselines": BENCHMARKS[benchmark]["baselines"],
                }
                for name, benchmark in (("table_s1", "block_model"), ("table_s2", "lfr"))
            },
            table_s3={
                "geometric": rules.scan_neurons.params[0](SimpleNamespace(scan="neurons"))
                | GAP_UNITS,
                "baselines": {
                    "markov_stability": rules.scan_neurons_markov.params[0](None) | GAP_UNITS,
                    "wavelets": WAVELETS,
                    **FIGURE_S3["baselines"],
                },
            },
        ),
    shell:
        call("common.supplementary_tables")
