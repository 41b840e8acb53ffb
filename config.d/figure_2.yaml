figure_2:
  examples: # panels a to g, in raw time
    nodes: 100
    models: # p_in and p_out
      dense: [0.5, 0.1]
      sparse: [0.08, 0.005]
      random: [0.0425, 0.0425]
    graphs: 10 # of each model; the first is drawn
    log_times: {first: -2, last: 2, count: 25}
    drawn_log_time: 0.83
  histogram_graphs: 5
  sweep: # panels h and i, and the noise floor of control 2
    nodes: 10000
    within_share: {first: 0.5, last: 0.9, count: 20} # of the degree: 1 / (1 + ratio)
    time: 0.01
    tolerance: 1e-3 # docs/block-models.md gives the reasons, and the far smaller error reached
    edge_share: 0.1
    permutations: 20
    graphs_per_batch: 1 # at each ratio
  degrees: [5, 8, 10, 15, 20, 25, 30]
  batches: 20 # for each degree
  # The sweep's method against the exact one, on graphs small enough for that.
  trimming_check: {nodes: 2000, ratio: 0.3, edges: 300}
  noise_level: 0.035
  over_time: # control 2: the sweep's one time against the maximum over time, both exact
    nodes: 1000
    within_share: {first: 0.5, last: 0.9, count: 9}
    log_times: {first: -2, last: 1, count: 10}
    edges: 1500
    permutations: 20
    graphs_per_batch: 1
  over_time_degrees: [5, 15]
  over_time_batches: 10
  claims:
    judged_from_graphs: 5 # panels c to g
    judged_from_nodes: 10000 # panels h and i
    over_time_judged_from_nodes: 500
    eigenvalue_share: 0.1 # relative error of λ_c
    separation: 0.1 # between λ_c and the other eigenvalues, pooled as in the histogram
    peak_decades: 0.3
    peak_curvature: 0.1
    vanishing_share: 0.2 # of a gap that counts as none, against one that is there
    noise_factor: 2
    critical_ratio: 0.1
    single_time_share: 0.8
  presets:
    quick:
      examples: {graphs: 1}
      histogram_graphs: 1
      sweep: {nodes: 400, within_share: {count: 5}, edge_share: 0.3, graphs_per_batch: 2}
      degrees: [5, 10]
      batches: 1
      trimming_check: {nodes: 400, edges: 50}
      over_time: {nodes: 200, within_share: {count: 4}, log_times: {count: 4}, edges: 200, graphs_per_batch: 2}
      over_time_degrees: [5]
      over_time_batches: 1
    laptop:
      sweep: {within_share: {count: 9}, graphs_per_batch: 7}
      batches: 1
      trimming_check: {nodes: 1000, edges: 200}
      over_time: {nodes: 500, log_times: {count: 7}, edges: 800, graphs_per_batch: 5}
      over_time_batches: 1
