type: object
properties:
  draws: {type: integer, minimum: 1}
