description: The paper's comparison on the user's own network.
type: object
properties:
  reading:
    type: object
    properties:
      weight_as: {enum: [similarity, length, distance]}
      source: &column {type: [string, integer, "null"]}
      target: *column
      weight: &name {type: [string, "null"]}
      length: *name
      merge: *name
      format: *name
      header: {type: [boolean, "null"]}
      sheet: *name
      encoding: *name
      decimal: *name
  label_column: *column
  times: {type: array, items: &positive {type: number, exclusiveMinimum: 0}}
  parts: {type: integer, minimum: 1, maximum: 10000}
  scales: &count {type: integer, minimum: 1}
  baselines:
    type: array
    uniqueItems: true
    items: &method {$ref: baseline}
  settings: {$ref: baselines}
  largest:
    type: object
    propertyNames: *method
    additionalProperties: {type: object, properties: {nodes: *count, edges: *count}}
  limit_seconds: *positive
  resources:
    type: object
    properties: {mem_mb: *count, runtime: *count}
