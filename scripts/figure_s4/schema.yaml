description: The cost of the curvature on random graphs.
type: object
properties:
  transport_timings:
    type: object
    properties:
      nodes: {type: array, minItems: 3, uniqueItems: true, items: {type: integer, minimum: 30}}
      mean_degrees: {type: array, minItems: 1, maxItems: 8, items: {type: number, minimum: 2}}
      cutoff: &positive {type: number, exclusiveMinimum: 0}
      regularization: *positive
      trimmed_sinkhorn:
        type: object
        properties: {relative_cutoff: *positive, late_time: *positive}
      our_tolerance: *positive
      times:
        type: object
        properties: {exact: *positive, trimmed: *positive, sinkhorn: *positive}
      sampled_edges:
        type: object
        properties: {paper: &count {type: integer, minimum: 1}, ours: *count}
      most_load: {anyOf: [{type: "null"}, *positive]}
      patience: {type: number, minimum: 0}
  sinkhorn_errors:
    type: object
    properties:
      nodes: {type: integer, minimum: 30}
      mean_degree: {type: number, minimum: 2}
      time: *positive
      edges: *count
      regularizations: {type: array, minItems: 1, items: *positive}
  claims:
    type: object
    properties:
      paper_exponents:
        type: object
        properties: {exact: {type: number}, trimmed: {type: number}, sinkhorn: {type: number}}
      tolerance: *positive
      accuracy: *positive
      min_nodes: *count
