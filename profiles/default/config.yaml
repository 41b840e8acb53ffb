# Snakemake reads this file by itself. A job that a killed run left unfinished starts again.
rerun-incomplete: true
# The default scheduler starts a solver at each step, which takes longer than our shortest jobs.
scheduler: greedy
