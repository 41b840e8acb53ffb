# The paper gives the graphs and the methods' parameters. The levels and the numbers of graphs
# follow the authors' early scripts, with two higher values of the mixing.
figure_s2:
  limit_seconds: 600 # of processor time, for one baseline on one graph
  block_model:
    graph: {n_nodes: 1000, mean_degree: 3}
    levels: [0.02, 0.05, 0.08, 0.1, 0.13, 0.16, 0.2, 0.25, 0.35, 0.5] # p_out / p_in
    graphs: 20 # per level
    graphs_per_job: 4
    # The paper gives no unit of time. Its window holds the planted groups of the block model in gap
    # units, and those of the LFR graphs in raw units.
    geometric: {log10_range: [-0.5, 0], scales: 21, time_unit: gap, kappa0: 0, runs: 100}
    baselines:
      louvain: {resolution: 1}
      belief_propagation: # with the paper's 7 it can take three groups, so it also runs with 2
        {max_iterations: 100, tolerance: 1.0e-4, reruns: 5, threshold: 0.005, max_groups: [7, 2]}
      spectral: {clusters: 2}
      girvan_newman: {level: 1}
      ricci_flow: {iterations: 100, laziness: 0.5}
      bethe_hessian: {clusters: 2}
  lfr:
    graph:
      n_nodes: 500
      mean_degree: 20
      max_degree: 50
      degree_exponent: 3
      community_sizes: [10, 50]
      size_exponent: 1.5
    levels: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7] # the mixing asked for
    graphs: 30
    graphs_per_job: 1
    geometric: {log10_range: [-0.5, 0], scales: 21, time_unit: raw, kappa0: 0, runs: 100}
    baselines:
      louvain: {resolution: 1}
      belief_propagation:
        {max_iterations: 100, tolerance: 1.0e-4, reruns: 5, threshold: 0.005, max_groups: 7}
      spectral: {clusters: 40}
      infomap: {trials: 10}
      ricci_flow: {iterations: 100, laziness: 0.5}
      spinglass: {spins: 40} # igraph's 25 is fewer than the communities of some graphs
  dominant_share: 0.75 # control 4 tries the last scale before one community holds this much
  claims: # differences of the mean adjusted Rand index, on the same graphs
    close: 0.1 # "close to" and "as good as": at most this far below
    above: 0.05 # "above": by at least this much
    failure: 0.05 # "fails": at most this, at every level
    largest_mixing: 0.5 # the authors' scripts go no further, so the LFR claims stop here
    least_graphs: 4 # of the paper's size, for a verdict
  presets:
    quick:
      block_model:
        graph: {n_nodes: 200}
        levels: [0.02, 0.08, 0.2]
        graphs: 2
        graphs_per_job: 6
        geometric: {scales: 11, runs: 10}
        baselines: {ricci_flow: {iterations: 10}}
      lfr:
        graph: {n_nodes: 120, mean_degree: 10, max_degree: 20, community_sizes: [10, 30]}
        levels: [0.1, 0.3, 0.5]
        graphs: 1
        graphs_per_job: 3
        geometric: {scales: 11, runs: 10}
        baselines: {spectral: {clusters: 10}, ricci_flow: {iterations: 10}, spinglass: {spins: 15}}
    laptop:
      block_model:
        levels: [0.02, 0.05, 0.08, 0.1, 0.16, 0.25, 0.35]
        graphs: 3
        graphs_per_job: 7
        baselines: {ricci_flow: {iterations: 20}}
      lfr:
        levels: [0.1, 0.3, 0.5, 0.6, 0.7]
        graphs: 2
        graphs_per_job: 2
        baselines: {ricci_flow: {iterations: 20}}
