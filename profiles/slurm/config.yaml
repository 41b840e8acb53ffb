# snakemake --profile profiles/slurm --config preset=full
# Each rule has its own memory and run time. docs/workflow.md shows how to name an account.
executor: slurm
jobs: 200
cores: 200
local-cores: 1 # the downloads run where Snakemake does, since compute nodes often have no network
latency-wait: 60 # a shared file system may show a finished job's files late
retries: 1
keep-going: true
# Fig. S4 times one thread, on a node of its own.
set-threads:
  download: 1
  transport_timings: 1
set-resources:
  transport_timings:
    slurm_extra: "'--exclusive'"
