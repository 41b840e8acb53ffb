description: Figure 3 and control 1, on the choice of an eigenvector.
type: object
properties:
  example_modes:
    type: object
    properties:
      nodes: &nodes {type: integer, minimum: 200}
      modes: &modes {type: integer, minimum: 2, maximum: 100}
      drawn: &pair
        type: array
        items: &positive {type: number, exclusiveMinimum: 0}
        minItems: 2
        maxItems: 2
      caption: *pair
  mode_overlaps:
    type: object
    properties:
      nodes: *nodes
      modes: *modes
      degree: {type: number, exclusiveMinimum: 1}
      between_degree:
        type: object
        properties:
          start: *positive
          stop: *positive
          num: {type: integer, minimum: 2}
      graphs_per_batch: &count {type: integer, minimum: 1}
  batches: *count
  claims:
    type: object
    properties:
      judged_from_nodes: *count
      limit_judged_from_nodes: *count
      shortfall: *positive
      association: *positive
      lead: *positive
      correlated: *positive
      uncorrelated: *positive
      at_limit: *positive
