description: Our own methods beside their peers, on real networks with known groups.
type: object
required: [networks, repeats]
properties:
  networks: {type: array, minItems: 1, uniqueItems: true, items: {type: string}}
  repeats: &count {type: integer, minimum: 1}
