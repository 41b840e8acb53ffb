description: The scans of the four-block model, the power grid and the neurons.
type: object
properties:
  scan_four_blocks: &scan
    type: object
    properties:
      log10_times:
        type: object
        properties: {start: {type: number}, stop: {type: number}, num: {type: integer, minimum: 2}}
      runs: &runs {type: integer, minimum: 2}
      kappa0: {anyOf: [{const: max}, {type: number}]}
  scan_power_grid: *scan
  power_grid_seeds: *runs
  scan_neurons: *scan
  scan_neurons_as_tabled: *scan
  prepare_neurons:
    type: object
    properties:
      max_share: &share {type: number, exclusiveMinimum: 0, maximum: 1}
      gamma: &size {type: number, minimum: 0}
  stable_scales:
    type: object
    properties:
      max_vi: *share
      min_decades: *size
  min_depth: *share
  regions:
    type: object
    minProperties: 1
    additionalProperties: &countries {type: array, minItems: 1, items: {type: string, pattern: "^[A-Z]{3}$"}}
  eastern_countries: *countries
  paper_scales:
    type: object
    properties:
      four_blocks: &two_times {type: array, minItems: 2, maxItems: 2, items: {type: number}}
      power_grid: *two_times
  claims:
    type: object
    properties:
      paper_counts:
        type: object
        properties: {neurons: *size, genes: *size, kept genes: *size, classes: *size}
      paper_merges: {type: array, items: {type: array, items: {type: string}}}
      vi_tolerance: *share
      time_tolerance: *size
      min_share: *share
      min_minima: {type: integer, minimum: 1}
      min_overlap: *share
      long_plateau: *size
      low_vi: *share
      closer_by: *share
      count_tolerance: *share
      sparse_share: *share
      min_runs: *runs
