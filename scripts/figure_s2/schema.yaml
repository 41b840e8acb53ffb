description: Supplementary Figure 2 and control 4, the benchmarks on graphs with planted groups.
type: object
required: [limit_seconds, block_model, lfr, exact_graphs, dominant_share, claims]
properties:
  limit_seconds: &positive {type: number, exclusiveMinimum: 0}
  block_model:
    type: object
    properties:
      graph:
        type: object
        properties:
          n_nodes: &nodes {type: integer, minimum: 20}
          mean_degree: {type: number, exclusiveMinimum: 1}
      levels: &levels
        type: array
        minItems: 1
        uniqueItems: true
        items: {type: number, exclusiveMinimum: 0, maximum: 1}
      graphs: &count {type: integer, minimum: 1}
      graphs_per_job: *count
      benchmark_paper_scan: &geometric
        type: object
        properties:
          log10_times:
            type: object
            properties: {start: {type: number}, stop: {type: number}, num: *count}
          time_unit: {enum: [raw, gap]}
          kappa0: {anyOf: [{type: number}, {const: max}]}
          runs: {type: integer, minimum: 2}
      baselines: &baselines {$ref: baselines}
  lfr:
    type: object
    properties:
      graph:
        type: object
        properties:
          n_nodes: *nodes
          mean_degree: *count
          max_degree: *count
          degree_exponent: {type: number, minimum: 1}
          community_sizes: {type: array, items: *count, minItems: 2, maxItems: 2}
          size_exponent: {type: number, minimum: 1}
      levels: *levels
      graphs: *count
      graphs_per_job: *count
      benchmark_paper_scan: *geometric
      baselines: *baselines
  exact_graphs: *count
  louvain_scan: {type: object, properties: {levels: *levels, graphs: *count}}
  dominant_share: {type: number, exclusiveMinimum: 0, maximum: 1}
  claims:
    type: object
    properties:
      close: *positive
      above: *positive
      failure: *positive
      largest_mixing: *positive
      degree_share: *positive
      least_graphs: *count
