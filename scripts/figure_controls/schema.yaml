description: Eqs. 5, 7 and 9, sampled on two-block graphs, and control 5.
type: object
properties:
  degrees: {type: array, minItems: 1, uniqueItems: true, items: {type: integer, minimum: 2}}
  boltzmann_overlaps:
    type: object
    properties:
      nodes: {type: integer, minimum: 50}
      shares_of_limit: &positives
        type: array
        minItems: 1
        uniqueItems: true
        items: &positive {type: number, exclusiveMinimum: 0}
      graphs: &count {type: integer, minimum: 1}
      times: *positives
      sweeps: {type: integer, minimum: 4}
  drawn_time: *positive
  claims:
    type: object
    properties:
      close_to_limit: *positive
      correlated: *positive
      same_overlap: *positive
      lead: *positive
      judged_from_nodes: *count
