description: Supplementary Figure 3 and control 3, every method on the neurons.
type: object
required: [limit_seconds, repeats, baselines, wavelets, linkages, claims]
properties:
  limit_seconds: &positive {type: number, exclusiveMinimum: 0}
  repeats: &count {type: integer, minimum: 1}
  baselines: {$ref: baselines}
  wavelets:
    type: object
    properties:
      log10_scales:
        type: object
        properties: {start: {type: number}, stop: {type: number}, num: &several {type: integer, minimum: 2}}
      vectors: *several
      repeats: *several
  linkages:
    type: array
    minItems: 1
    uniqueItems: true
    items: {enum: [single, average, complete, weighted]}
  claims:
    type: object
    properties: {found: *positive, margin: *positive, same: *positive}
