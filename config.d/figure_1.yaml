figure_1:
  graphs: # Fig. 4a-c uses them too. The first is drawn; all of them give the claims their spread.
    replicates: 20
    sizes: [30, 40, 35, 50]
    within: [0.7, 0.8, 0.9, 0.6]
    paired: 0.1 # between blocks 1 and 2, and between 3 and 4
    distant: 0.02
  curvature:
    log10_times: {start: -2, stop: 2, num: 101} # raw units
    threshold: 0.75
  snapshot:
    log10_time: 0.15 # raw units, panels a-d
  limits:
    edges: 200
    early: 1.0e-9
    late: 1.0e+6
    lazy_times: [0.001, 0.01]
  claims:
    paper_crossings: [0.15, 0.43]
    crossing_tolerance: 0.1 # decades
    limit_tolerance: 1.0e-6
    order_tolerance: 0.1
    min_separation: 2 # standard deviations between neighbouring bundles
    min_replicates: 3
  presets:
    quick:
      graphs: {replicates: 1}
      curvature: {log10_times: {num: 21}}
      limits: {edges: 30}
    laptop:
      graphs: {replicates: 5}
      curvature: {log10_times: {num: 51}}
