# The real data sets. All presets share one copy of each.

from scripts.data.sources import read_sources

SOURCES = read_sources()


rule download:
    """Fetch one real data set and check its hash."""
    input:
        code=code("data.download"),
    output:
        file=download("{file}"),
    log:
        "results/downloads/logs/{file}.log",
    wildcard_constraints:
        file="|".join(map(re.escape, SOURCES)),
    priority: 100  # a missing network should stop a run at its start
    retries: 2  # for a transfer that was cut half way
    localrule: True
    conda:
        ENVIRONMENT
    threads: every_core  # so that no long job starts before the timings, which need every core too
    resources:
        mem_mb=200,
        runtime=5,
    params:
        **job("download", lambda wildcards: SOURCES[wildcards.file], seeded=False),
    shell:
        RUN
