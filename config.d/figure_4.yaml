figure_4: # all times are in gap units
  four_blocks: # the first time sets kappa0, and with it the time of the four blocks
    log10_times: {start: -3, stop: 0, num: 121}
    runs: 100
    kappa0: max
  power_grid:
    log10_times: {start: -4, stop: 0, num: 201}
    runs: 100
    kappa0: 0
  neuron_graph:
    max_share: 0.9
    gamma: 0.01
  neurons:
    log10_times: {start: -5, stop: -0.5, num: 200}
    runs: 200
    kappa0: max
  stable_scales: # the paper chooses by eye; this is our reading of its criterion
    max_vi: 0.1
    min_decades: 0.1
  paper_scales: # log10 of the times that the paper shows
    four_blocks: [-2.3, -1]
    power_grid: [-0.95, -0.5]
  claims:
    paper_counts: {neurons: 301, genes: 105, kept genes: 67, classes: 117}
    paper_merges: [[AS, VA], [DD, VD]]
    vi_tolerance: 0.1
    time_tolerance: 0.1 # decades
    min_share: 0.8 # of the graphs
    min_runs: 100
  presets:
    quick:
      four_blocks: {log10_times: {num: 31}, runs: 10}
      power_grid: {log10_times: {start: -1.85, stop: -0.05, num: 9}, runs: 5}
      neurons: {log10_times: {num: 19}, runs: 5}
    laptop:
      four_blocks: {log10_times: {num: 61}}
      power_grid: {log10_times: {num: 81}}
      neurons: {log10_times: {num: 91}, runs: 100}
