# The real data sets. All presets share one copy of each.

from scripts.common.downloads.sources import read_sources

SOURCES = read_sources()


rule download:
    """Fetch one real data set and check its hash."""
    output:
        file=download("{file}"),
    wildcard_constraints:
        file="|".join(map(re.escape, SOURCES)),
    priority: 100  # a missing network should stop a run at its start
    localrule: True
    threads: every_core  # so that no long job starts before the timings, which need every core too
    params:
        settings(lambda wildcards: SOURCES[wildcards.file], seeded=False),
    shell:
        call("common.downloads.download")
