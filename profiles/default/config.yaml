# Snakemake reads this file by itself. A job that a killed run left unfinished starts again.
rerun-incomplete: true
# The default scheduler starts a solver at each step, which takes longer than our shortest jobs.
scheduler: greedy
# Of a rule that states none. The run time is in minutes, and counts only on a cluster.
default-resources:
  mem_mb: 800
  runtime: 30
