figure_3:
  example: # panels a and b
    nodes: 10000
    modes: 50
    # n p_in and n p_out. The caption's pair lies beyond the detection limit; the authors ran twice it.
    drawn: [6, 1]
    caption: [3, 0.5]
  sweep: # panel c and control 1
    nodes: 100000
    modes: 50
    degree: 3
    between_degree: {first: 0.02, last: 0.9, count: 20}
    graphs_per_batch: 1 # at each ratio
  batches: 50
  claims:
    judged_from_nodes: 10000
    limit_judged_from_nodes: 100000 # the overlap by chance falls only as the graph grows
    shortfall: 0.1 # of the mean overlap below the best mode's, at any detectable ratio
    lead: 0.05 # of the mean overlap above the second mode's, over the detectable ratios
    correlated: 0.2 # the least overlap that counts as finding the blocks
    uncorrelated: 0.05
  presets:
    quick:
      example: {nodes: 1000, modes: 20}
      sweep: {nodes: 1000, modes: 20, between_degree: {count: 8}, graphs_per_batch: 2}
      batches: 1
    laptop:
      sweep: {nodes: 10000, graphs_per_batch: 5}
      batches: 2
