description: The automatic scan on planted and featureless graphs, its seeds, its sketch and its input.
type: object
required:
  [scan_checks_planted, scan_checks_unplanted, scan_checks_seeds, scan_checks_sketch,
   sketch_networks, scan_checks_dense, match]
properties:
  scan_checks_planted: &graphs
    type: object
    properties:
      families: {type: [array, "null"], minItems: 1, uniqueItems: true, items: {type: string}}
      graphs: &count {type: integer, minimum: 1}
      deep_graphs: *count
  scan_checks_unplanted: *graphs
  scan_checks_seeds:
    type: object
    properties: {seeds: {type: integer, minimum: 2}}
  scan_checks_sketch:
    type: object
    properties:
      edges: {type: integer, minimum: 3}
      times: {type: array, minItems: 1, items: &positive {type: number, exclusiveMinimum: 0}}
      separation_time: *positive
  sketch_networks: {type: array, minItems: 1, uniqueItems: true, items: {type: string}}
  scan_checks_dense:
    type: object
    properties:
      matrices: {type: integer, minimum: 1, maximum: 10}
      degrees: {type: array, items: *count}
      gammas: {type: array, items: *positive}
  match: {type: number, exclusiveMinimum: 0, maximum: 1}
