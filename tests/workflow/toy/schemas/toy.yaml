type: object
properties:
  draws: {type: integer}
  claims: {type: object, properties: {tolerance: {type: number}}}
