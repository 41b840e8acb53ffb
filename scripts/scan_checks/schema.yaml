description: The automatic scan on planted and featureless graphs, and the agreement of its seeds.
type: object
required: [scan_checks_planted, scan_checks_unplanted, scan_checks_seeds, match]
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
  match: {type: number, exclusiveMinimum: 0, maximum: 1}
