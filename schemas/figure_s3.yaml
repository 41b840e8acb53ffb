description: Supplementary Figure 3 and control 3, every method on the neurons.
type: object
required: [limit_seconds, repeats, baselines, wavelets, linkages, claims]
properties:
  limit_seconds: &positive {type: number, exclusiveMinimum: 0}
  repeats: &count {type: integer, minimum: 1}
  baselines:
    type: object
    properties:
      louvain:
        type: object
        properties:
          resolution: {anyOf: [*positive, {type: array, items: *positive, minItems: 1}]}
      markov_clustering:
        type: object
        properties:
          expansion: &several {type: integer, minimum: 2}
          inflation: {type: number, exclusiveMinimum: 1}
          loop: {type: number, minimum: 0}
          iterations: *count
          threshold: *positive
      percomvc: &none {type: object, maxProperties: 0}
      label_propagation: *none
      walktrap: {type: object, properties: {steps: *count}}
      spinglass: {type: object, properties: {spins: *several}}
      edmot: {type: object, properties: {components: *count, cutoff: *count}}
      m_nmf: {type: object, properties: {clusters: *several}}
      greedy_modularity: *none
  wavelets:
    type: object
    properties:
      log10_scales:
        type: object
        properties: {start: {type: number}, stop: {type: number}, num: *several}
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
