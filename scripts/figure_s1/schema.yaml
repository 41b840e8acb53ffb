description: The curvature of a tree, a grid and a clique.
type: object
properties:
  canonical_curvature:
    type: object
    properties:
      time: {type: number, exclusiveMinimum: 0}
      tree:
        type: object
        properties: {branching: &several {type: integer, minimum: 2}, depth: *several}
      grid:
        type: object
        properties: {side: *several}
      clique:
        type: object
        properties: {nodes: *several}
      margin: {type: integer, minimum: 0}
  claims:
    type: object
    properties:
      tolerance: {type: number, exclusiveMinimum: 0}
