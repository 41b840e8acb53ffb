description: Our own methods beside their peers, on real networks with known groups.
type: object
required: [networks, repeats, limit_seconds, baselines, real_paper_scan, real_markov_scan, claims]
properties:
  networks: {type: array, minItems: 1, uniqueItems: true, items: {type: string}}
  repeats: &count {type: integer, minimum: 1}
  limit_seconds: &positive {type: number, exclusiveMinimum: 0}
  baselines: {$ref: baselines}
  real_paper_scan:
    type: object
    properties:
      log10_times: &grid
        type: object
        properties: {start: {type: number}, stop: {type: number}, num: {type: integer, minimum: 5}}
      runs: &several {type: integer, minimum: 2}
      kappa0: {anyOf: [{const: max}, {type: number}]}
  paper_scan_edges: {anyOf: [*count, {type: "null"}]}
  real_markov_scan:
    type: object
    properties: {log10_times: *grid, runs: *several}
  real_edge_scores:
    type: object
    properties:
      time: *positive
      cosine_time: *positive
      laziness: {type: number, minimum: 0, exclusiveMaximum: 1}
  first: *count
  claims:
    type: object
    properties: {lead: {type: number, minimum: 0}, least_networks: *several}
