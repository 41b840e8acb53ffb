type: object
properties:
  draws: {type: integer}
