description: The four-block model, its curvature bundles, and the limits of the curvature.
type: object
properties:
  four_blocks:
    type: object
    properties:
      replicates: &count {type: integer, minimum: 1}
      sizes: {type: array, minItems: 4, maxItems: 4, items: {type: integer, minimum: 2}}
      paired: &probability {type: number, exclusiveMinimum: 0, maximum: 1}
      distant: *probability
      within: {type: array, minItems: 4, maxItems: 4, items: *probability}
  bundle_curvature:
    type: object
    properties:
      log10_times:
        type: object
        properties: {start: {type: number}, stop: {type: number}, num: {type: integer, minimum: 2}}
      threshold: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
  transport_snapshot:
    type: object
    properties:
      log10_time: {type: number}
  curvature_limits:
    type: object
    properties:
      edges: *count
      early: &positive {type: number, exclusiveMinimum: 0}
      late: *positive
      lazy_times: {type: array, minItems: 2, maxItems: 2, uniqueItems: true, items: *probability}
  claims:
    type: object
    properties:
      paper_crossings: {type: array, minItems: 2, maxItems: 2, items: *positive}
      notebook_crossings: {type: array, minItems: 2, maxItems: 2, items: {type: number}}
      crossing_tolerance: *positive
      limit_tolerance: *positive
      order_tolerance: *positive
      min_separation: *positive
      stray_mass: {type: number, minimum: 0}
      min_replicates: *count
