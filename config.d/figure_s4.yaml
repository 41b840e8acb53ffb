figure_s4:
  timings: # the paper gives no sizes or times, so these are ours
    nodes: [100, 200, 400, 800, 1600, 3200]
    mean_degrees: [5, 10, 20]
    times: {exact: 1, trimmed: 0.1, sinkhorn: 1} # raw units; trimming is meant for small times
    cutoff: 1.0e-4
    regularization: 1
    our_tolerance: 0.01 # of our own trimmed method, which panel b shows too
    sampled_edges: {paper: 40, ours: 1000}
  claims:
    paper_exponents: {exact: 2, trimmed: 0, sinkhorn: 1} # of n, in the time per edge
    tolerance: 0.5
    min_nodes: 1000 # that the largest graph must have
  presets:
    quick:
      timings: {nodes: [50, 100, 200], sampled_edges: {paper: 4, ours: 50}}
    laptop:
      timings: {nodes: [100, 200, 400, 800, 1600], sampled_edges: {paper: 10, ours: 250}}
