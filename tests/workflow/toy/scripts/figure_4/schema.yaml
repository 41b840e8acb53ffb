type: object
properties:
  claims: {type: object, properties: {tolerance: {type: number}}}
