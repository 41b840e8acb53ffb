figure_s1:
  curvature:
    time: 1 # raw units
    tree: {branching: 2, depth: 6}
    grid: {side: 11}
    clique: {nodes: 12}
    margin: 3 # steps from the boundary at which an edge counts as away from it
  claims:
    tolerance: 0.01
