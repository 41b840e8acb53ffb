description: Figure 2 and control 2, on the curvature gap of block models.
type: object
properties:
  gap_examples:
    type: object
    properties:
      nodes: &nodes {type: integer, minimum: 20}
      models:
        type: object
        properties:
          dense: &probabilities
            type: array
            items: &share {type: number, exclusiveMinimum: 0, maximum: 1}
            minItems: 2
            maxItems: 2
          sparse: *probabilities
          random: *probabilities
      graphs: &count {type: integer, minimum: 1}
      log10_times: &log10_times
        type: object
        properties:
          start: {type: number}
          stop: {type: number}
          num: &several {type: integer, minimum: 2}
      drawn_log10_time: {type: number}
  histogram_graphs: *count
  gap_single_time:
    type: object
    properties:
      nodes: *nodes
      within_share: &shares
        type: object
        properties: {start: *share, stop: *share, num: *several}
      time: &positive {type: number, exclusiveMinimum: 0}
      tolerance: *positive
      edge_share: *share
      permutations: *count
      graphs_per_batch: *count
  large_spectra:
    type: object
    properties:
      nodes: *nodes
      probabilities: {type: array, items: *positive, minItems: 2, maxItems: 2}
      graphs: *count
  degrees: &degrees
    type: array
    items: *several
    minItems: 1
    uniqueItems: true
  batches: *count
  gap_trimming_check:
    type: object
    properties: {nodes: *nodes, ratio: *share, edges: *several}
  noise_level: *positive
  gap_over_time:
    type: object
    properties:
      nodes: *nodes
      within_share: *shares
      log10_times: *log10_times
      edges: *several
      permutations: *count
      graphs_per_batch: *count
  over_time_degrees: *degrees
  over_time_batches: *count
  claims:
    type: object
    properties:
      judged_from_graphs: *count
      judged_from_nodes: *count
      over_time_judged_from_nodes: *count
      eigenvalue_share: *positive
      separation_factor: {type: number, exclusiveMinimum: 1}
      separation: *positive
      peak_decades: *positive
      peak_curvature: *positive
      vanishing_share: *share
      noise_factor: {type: number, exclusiveMinimum: 1}
      close_to_limit: *share
      straightness: *share
      typical_share: *share
      critical_ratio: *positive
      single_time_share: *share
      sketch_agreement: *share
