# Geometric modularity and Markov stability are the scans of Figure 4.
figure_s3:
  limit_seconds: 600 # of processor time, for one run of one baseline
  repeats: 10 # each with its own seed and order of the nodes
  baselines: # a list runs the method once for each value
    louvain: {resolution: [1, 0.1, 0.01]}
    markov_clustering: {expansion: 2, inflation: 2, loop: 1, iterations: 100, threshold: 0.001}
    percomvc: {}
    label_propagation: {}
    walktrap: {steps: 4}
    spinglass: {spins: 25}
    edmot: {components: 2, cutoff: 10}
    m_nmf: {clusters: 10} # run again with the number of classes, labelled as hindsight
    greedy_modularity: {}
  wavelets: {log10_range: [2, 5], scales: 61, vectors: 60, repeats: 20}
  linkages: [single, average, complete] # control 3
  claims: # in normalised variation of information to the classes
    found: 0.1 # a partition this close has found the classes' scale
    margin: 0.01 # "closer" is closer by at least this much
    same: 0.02 # two results this close are the same
  presets:
    quick:
      repeats: 1
      wavelets: {scales: 31, repeats: 6}
    laptop:
      repeats: 5
