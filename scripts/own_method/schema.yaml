description: The user's own method beside the published scores.
type: object
properties:
  parameters: {type: object}
  data_sets:
    type: array
    minItems: 1
    uniqueItems: true
    items: {enum: [block_model, lfr, neurons, real_networks]}
  graphs: &most {type: [integer, "null"], minimum: 1}
  repeats: *most
  networks: *most
  parts: {type: integer, minimum: 1, maximum: 1000}
  trial_seconds: &positive {type: number, exclusiveMinimum: 0}
  limit_seconds: *positive
