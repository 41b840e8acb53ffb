# Each section holds the paper's numbers, which the preset `full` uses. Under `presets`, a section
# lists what the smaller presets change. A rule's own settings stand under its name.
# scripts/<section>/schema.yaml says which keys and values a section takes.
# An evenly spaced grid is always {start, stop, num}, as in numpy.linspace. Under a key that begins
# with log10, its ends are powers of ten.

preset: laptop # quick, laptop or full
seed: 1 # each job's seed comes from this one and from the job's name
network: null # the file of the target own_network
labels: null # and its known groups, if any, with the columns node,label
method: null # the Python file of the target own_method

figure_1:
  four_blocks: # Fig. 4a-c uses them too. The first is drawn; all of them give the claims their spread.
    replicates: 20
    sizes: [30, 40, 35, 50]
    within: [0.7, 0.8, 0.9, 0.6]
    paired: 0.1 # between blocks 1 and 2, and between 3 and 4
    distant: 0.02
  bundle_curvature:
    log10_times: {start: -2, stop: 2, num: 101} # raw units
    threshold: 0.75
  transport_snapshot:
    log10_time: 0.15 # of panels a-d, in raw units
  curvature_limits:
    edges: 200
    early: 1.0e-9
    late: 1.0e+6
    lazy_times: [0.001, 0.01]
  claims:
    paper_crossings: [0.15, 0.43] # the paper calls them log τ, and gives no unit
    notebook_crossings: [0.29, 0.78] # raw log τ, as the authors' notebook marks them
    crossing_tolerance: 0.1 # decades
    limit_tolerance: 1.0e-6
    order_tolerance: 0.1
    min_separation: 2 # standard deviations between neighbouring bundles
    min_replicates: 3
    stray_mass: 0.1 # a plan has "only" some entries if the others hold at most this much
  presets:
    quick:
      four_blocks: {replicates: 1}
      bundle_curvature: {log10_times: {num: 21}}
      curvature_limits: {edges: 30}

figure_2:
  gap_examples: # panels a to g, in raw time
    nodes: 100
    models: # p_in and p_out
      dense: [0.5, 0.1]
      sparse: [0.08, 0.005]
      random: [0.0425, 0.0425]
    graphs: 30 # of each model; the first is drawn
    log10_times: {start: -2, stop: 2, num: 25}
    drawn_log10_time: 0.83
  histogram_graphs: 5
  large_spectra: # the sparse graphs of the authors' script for panel d; n p_in and n p_out
    {nodes: 8000, probabilities: [8, 2], graphs: 5}
  gap_single_time: # panels h and i, and the noise floor of control 2
    nodes: 10000
    within_share: {start: 0.5, stop: 0.9, num: 20} # of the degree: 1 / (1 + ratio)
    time: 0.01
    tolerance: 1e-3 # keeps the walk's first step, which holds nearly all of the spread at this time
    edge_share: 0.1
    permutations: 20
    graphs_per_batch: 5 # at each ratio
  degrees: [5, 8, 10, 15, 20, 25, 30]
  batches: 4 # for each degree
  # The sweep's method against the exact one, on graphs small enough for that.
  gap_trimming_check: {nodes: 2000, ratio: 0.3, edges: 300}
  noise_level: 0.035
  # Control 2: the sweep's one time against the maximum over time, both exact, and the sketch
  # against that maximum. The sketch of the sweep's large graphs uses these times too.
  gap_over_time:
    nodes: 1000
    within_share: {start: 0.5, stop: 0.9, num: 9}
    log10_times: {start: -2, stop: 1, num: 10}
    edges: 1500
    permutations: 20
    graphs_per_batch: 1
  over_time_degrees: [5, 15]
  over_time_batches: 10
  claims:
    judged_from_graphs: 5 # panels c to g
    judged_from_nodes: 10000 # panels h and i
    over_time_judged_from_nodes: 500
    eigenvalue_share: 0.1 # relative error of λ_c
    separation_factor: 2 # λ_c stands apart if every other eigenvalue is this many times larger
    separation: 0.1 # the same as a distance, pooled as in the histogram; context for the verdict
    peak_decades: 0.3
    peak_curvature: 0.1
    vanishing_share: 0.2 # of a gap that counts as none, against one that is there
    noise_factor: 2 # a gap this many times the noise is a signal
    close_to_limit: 0.75 # the signal must last to this share of the limit's ratio, as for Eq. 5
    straightness: 0.95 # the least R² of the log gap against the ratio, for an exponential fall
    typical_share: 0.05 # of our graphs: if as many match the paper's one example, it may be such
    critical_ratio: 0.1
    single_time_share: 0.8
    sketch_agreement: 0.2 # the sketch's maximum may miss the exact one by this share
  presets:
    quick:
      gap_examples: {graphs: 1}
      histogram_graphs: 1
      large_spectra: {nodes: 1000, graphs: 1}
      gap_single_time: {nodes: 400, within_share: {num: 5}, edge_share: 0.3, graphs_per_batch: 2}
      degrees: [5, 10]
      batches: 1
      gap_trimming_check: {nodes: 400, edges: 50}
      gap_over_time: {nodes: 200, within_share: {num: 4}, log10_times: {num: 4}, edges: 200, graphs_per_batch: 2}
      over_time_degrees: [5]
      over_time_batches: 1
    laptop:
      gap_single_time: {within_share: {num: 9}, graphs_per_batch: 7}
      batches: 1
      gap_trimming_check: {nodes: 1000, edges: 200}
      gap_over_time: {nodes: 500, log10_times: {num: 7}, edges: 800, graphs_per_batch: 5}
      over_time_batches: 1

figure_3:
  example_modes: # panels a and b
    nodes: 10000
    modes: 49 # the paper's 50, less the constant one
    # n p_in and n p_out. The caption's pair lies beyond the detection limit; the authors ran twice it.
    drawn: [6, 1]
    caption: [3, 0.5]
  mode_overlaps: # panel c and control 1
    nodes: 100000
    modes: 49
    degree: 3
    between_degree: {start: 0.02, stop: 0.9, num: 20}
    graphs_per_batch: 1 # at each ratio
  batches: 50
  claims:
    judged_from_nodes: 10000
    limit_judged_from_nodes: 100000 # the overlap by chance falls only as the graph grows
    shortfall: 0.1 # of the mean overlap below the best mode's, at the detectable ratios
    association: 0.5 # the least correlation, over the modes, of Δφ with the overlap
    lead: 0.05 # of the mean overlap above the second mode's, over the detectable ratios
    correlated: 0.2 # the least overlap that counts as finding the blocks
    uncorrelated: 0.05
    at_limit: 0.025 # of the ratio: about one step of its grid
  presets:
    quick:
      example_modes: {nodes: 1000, modes: 20}
      mode_overlaps: {nodes: 1000, modes: 20, between_degree: {num: 8}, graphs_per_batch: 2}
      batches: 1
    laptop:
      mode_overlaps: {nodes: 10000, graphs_per_batch: 5}
      batches: 2

# The paper has no experiment on Eqs. 5, 7 and 9, so the sizes of control 5 are ours.
figure_controls:
  degrees: [3] # the paper's sparse regime, as in Figs. 3c and S2a
  boltzmann_overlaps:
    nodes: 1000
    shares_of_limit: [0.15, 0.35, 0.55, 0.75, 1, 1.5] # the density ratio over the Kesten-Stigum one
    graphs: 20 # at each ratio
    times: [3, 10, 20, 30, 50, 100] # raw units; the mean κ passes the paper's 0.75 between 20 and 30
    sweeps: 2000
  drawn_time: 30 # of panel c: one of those times
  claims:
    close_to_limit: 0.75 # "until close to" the limit: up to this share of its ratio
    correlated: 0.2 # the least overlap that counts as finding the blocks, as in Fig. 3
    same_overlap: 0.1 # two distributions are alike if their overlaps differ by no more
    lead: 0.05
    judged_from_nodes: 1000
  presets:
    quick:
      boltzmann_overlaps: {nodes: 200, shares_of_limit: [0.15, 0.75, 1.5], graphs: 2, sweeps: 400}
    laptop:
      boltzmann_overlaps: {graphs: 5}

figure_4: # all times are in gap units
  scan_four_blocks: # the first time sets kappa0, and with it the time of the four blocks
    log10_times: {start: -3, stop: 0, num: 121}
    runs: 100
    kappa0: max
  scan_power_grid:
    log10_times: {start: -4, stop: 0, num: 201}
    runs: 100
    kappa0: 0
  power_grid_seeds: 5 # of the optimiser; the minima of VI are those of their median
  prepare_neurons:
    max_share: 0.9
    gamma: 0.01
  scan_neurons:
    log10_times: {start: -5, stop: -0.5, num: 200}
    runs: 200 # as in the authors' script; the text has 100
    kappa0: max
  scan_neurons_as_tabled: # Supplementary Table 3, tried in raw units too
    {log10_times: {start: -0.5, stop: 0, num: 21}, runs: 100, kappa0: 0}
  stable_scales: # the paper chooses by eye; this is our reading of its criterion
    max_vi: 0.1
    min_decades: 0.1
  min_depth: 0.05 # of a minimum of VI among runs, on both sides
  regions: # those that the text names in the grid, by Natural Earth's codes
    Scandinavia: [DNK] # the grid reaches no further north
    Benelux: [BEL, NLD, LUX]
    Czechoslovakia: [CZE, SVK]
    Balkans: [SVN, HRV, BIH, SRB, MNE, KOS, MKD, ALB, GRC, BGR, ROU]
  eastern_countries: # the formerly socialist ones, besides East Germany
    [POL, CZE, SVK, HUN, ROU, BGR, ALB, UKR, BLR, MDA, SVN, HRV, BIH, SRB, MNE, KOS, MKD]
  paper_scales: # log10 of the times that the paper shows
    four_blocks: [-2.3, -1]
    power_grid: [-0.95, -0.5]
  claims:
    paper_counts: {neurons: 301, genes: 105, kept genes: 67, classes: 117}
    paper_merges: [[AS, VA], [DD, VD]]
    vi_tolerance: 0.1
    time_tolerance: 0.1 # decades
    min_share: 0.8 # of the graphs, times or nodes that a statement is about
    min_minima: 3 # "many" minima of VI
    min_overlap: 0.5 # the Jaccard index at which a community "marks" a region
    long_plateau: 1 # decades: "a large range" of scales
    low_vi: 0.01 # among runs: as low as on the plateau of Fig. 4g
    closer_by: 0.01 # in VI to the classes
    count_tolerance: 0.05 # a count that is off by no more than this share is a slip
    sparse_share: 0.05 # a graph is sparse if it has at most this share of all pairs
    min_runs: 100
  presets:
    quick:
      scan_four_blocks: {log10_times: {num: 31}, runs: 10}
      scan_power_grid: {log10_times: {start: -1.85, stop: -0.05, num: 9}, runs: 5}
      power_grid_seeds: 2
      scan_neurons: {log10_times: {num: 19}, runs: 5}
      scan_neurons_as_tabled: {log10_times: {num: 3}, runs: 5}

figure_s1:
  canonical_curvature:
    time: 1 # raw units
    tree: {branching: 2, depth: 6}
    grid: {side: 11}
    clique: {nodes: 12}
    margin: 3 # steps from the boundary at which an edge counts as away from it
  claims:
    tolerance: 0.01

# The paper gives the graphs and the methods' parameters. The levels and the numbers of graphs
# follow the authors' early scripts, with two higher values of the mixing.
figure_s2:
  limit_seconds: 600 # of processor time, for one baseline on one graph
  block_model:
    graph: {n_nodes: 1000, mean_degree: 3}
    levels: [0.02, 0.05, 0.08, 0.1, 0.13, 0.16, 0.2, 0.25, 0.35, 0.5] # p_out / p_in
    graphs: 20 # per level
    graphs_per_job: 40
    # The paper gives no unit of time. Its window holds the planted groups of the block model in gap
    # units, and those of the LFR graphs in raw units.
    benchmark_paper_scan:
      {log10_times: {start: -0.5, stop: 0, num: 21}, time_unit: gap, kappa0: 0, runs: 100}
    baselines:
      louvain: {resolution: 1}
      belief_propagation_cdlib: # the paper's settings, which are cdlib's defaults
        {max_iterations: 100, tolerance: 1.0e-4, reruns: 5, threshold: 0.005, max_groups: 7}
      belief_propagation: # Zhang and Moore's form, told of two groups as the spectral methods are
        {max_iterations: 100, tolerance: 1.0e-4, reruns: 5, threshold: 0.005, max_groups: [2]}
      spectral: {clusters: 2}
      girvan_newman: {level: 1}
      ricci_flow: {iterations: 100, laziness: 0.5, cut_by: [drop, modularity]}
      bethe_hessian: {clusters: 2}
      leiden: {resolution: 1}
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
    graphs_per_job: 42
    benchmark_paper_scan:
      {log10_times: {start: -0.5, stop: 0, num: 21}, time_unit: raw, kappa0: 0, runs: 100}
    baselines:
      louvain: {resolution: 1}
      belief_propagation_cdlib:
        {max_iterations: 100, tolerance: 1.0e-4, reruns: 5, threshold: 0.005, max_groups: 7}
      belief_propagation:
        {max_iterations: 100, tolerance: 1.0e-4, reruns: 5, threshold: 0.005, max_groups: 7}
      spectral: {clusters: 40}
      infomap: {trials: 10}
      ricci_flow: {iterations: 100, laziness: 0.5, cut_by: [drop, modularity]}
      spinglass: {spins: 40} # igraph's 25 is fewer than the communities of some graphs
      leiden: {resolution: 1}
  exact_graphs: 2 # per level, on which the automatic scan runs with exact curvature too
  louvain_scan: {levels: [0.08, 0.1], graphs: 3} # control 4, on graphs of its own
  dominant_share: 0.75 # control 4 tries the last scale before one community holds this much
  claims: # differences of the mean adjusted Rand index, on the same graphs
    close: 0.1 # "close to" and "as good as": at most this far below
    above: 0.05 # "significantly" or "substantially" better: by at least this much
    failure: 0.2 # "fails": at most this, at every level
    largest_mixing: 0.5 # the authors' scripts go no further, so the LFR claims stop here
    degree_share: 0.1 # by which the LFR graphs may miss the caption's mean degree
    least_graphs: 4 # of the paper's size, for a verdict
  presets:
    quick:
      exact_graphs: 1
      louvain_scan: {graphs: 1}
      block_model:
        graph: {n_nodes: 200}
        levels: [0.02, 0.08, 0.2]
        graphs: 2
        graphs_per_job: 6
        benchmark_paper_scan: {log10_times: {num: 11}, runs: 10}
        baselines: {ricci_flow: {iterations: 10}}
      lfr:
        graph: {n_nodes: 120, mean_degree: 10, max_degree: 20, community_sizes: [10, 30]}
        levels: [0.1, 0.3, 0.5]
        graphs: 1
        graphs_per_job: 3
        benchmark_paper_scan: {log10_times: {num: 11}, runs: 10}
        baselines: {spectral: {clusters: 10}, ricci_flow: {iterations: 10}, spinglass: {spins: 15}}
    laptop:
      exact_graphs: 1
      block_model:
        levels: [0.02, 0.05, 0.08, 0.1, 0.16, 0.25, 0.35]
        graphs: 6
        graphs_per_job: 7
      lfr:
        levels: [0.1, 0.3, 0.5, 0.6, 0.7]
        graphs: 3
        graphs_per_job: 2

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
  wavelets: {log10_scales: {start: 2, stop: 5, num: 61}, vectors: 60, repeats: 20}
  linkages: [single, average, complete] # control 3
  claims: # in normalised variation of information to the classes
    found: 0.1 # a cut-off for having found the classes' scale, shown as context
    margin: 0.01 # "closer" is closer by at least this much
    same: 0.02 # two results this close are the same
  presets:
    quick:
      repeats: 1
      wavelets: {log10_scales: {num: 31}, repeats: 6}

figure_s4:
  transport_timings: # the paper gives no sizes or times, so these are ours
    nodes: [100, 200, 400, 800, 1600, 3200]
    mean_degrees: [5, 10, 20]
    times: {exact: 1, trimmed: 0.1, sinkhorn: 1} # raw units; trimming is meant for small times
    cutoff: 1.0e-4
    regularization: 1
    trimmed_sinkhorn: # the authors' code trims first, and the text means Sinkhorn for late times
      {relative_cutoff: 1.0e-6, late_time: 10}
    our_tolerance: 0.01 # of our own trimmed method, which panel b shows too
    sampled_edges: {paper: 40, ours: 1000}
    most_load: 0.3 # cores of other processes; with more, a graph waits, or is timed again
    patience: 30 # minutes of that, for one graph, before the job gives up
  sinkhorn_errors:
    {nodes: 200, mean_degree: 10, time: 1, edges: 10, regularizations: [1, 0.3, 0.1, 0.03]}
  claims:
    paper_exponents: {exact: 2, trimmed: 0, sinkhorn: 1} # of n, in the time per edge
    tolerance: 0.5
    accuracy: 0.01 # the largest error in κ that counts as good
    min_nodes: 1000 # that the largest graph must have
  presets:
    quick:
      transport_timings: {nodes: [50, 100, 200], sampled_edges: {paper: 4, ours: 50}, most_load: null}
      sinkhorn_errors: {nodes: 50, edges: 3}
    laptop:
      transport_timings:
        {nodes: [100, 200, 400, 800, 1600], sampled_edges: {paper: 10, ours: 250}, most_load: null}

# Beyond the paper. scripts/figure_real_networks/catalogue.csv describes the networks.
figure_real_networks:
  networks:
    [dolphins, football, polbooks, polblogs, eurosis, email, school, high_school, olympics,
     citeseer, cora, cora_databases, cora_hardware, news_2, news_3, news_5, digits, faces, tumours,
     yeast_collins, airports, power_grid]
  repeats: 3 # of the automatic scan, its control and the baselines, each with its own seed
  limit_seconds: 600 # of processor time, for one run of one method
  baselines:
    leiden: {resolution: 1}
    infomap: {trials: 10}
  real_paper_scan: # in gap units, with the main text's kappa0, which does better here than 0
    {log10_times: {start: -3, stop: 0.5, num: 22}, runs: 100, kappa0: max}
  paper_scan_edges: 8000 # the most on which it is run; null for no limit
  real_markov_scan: {log10_times: {start: -1.5, stop: 1.5, num: 20}, runs: 10}
  real_edge_scores: {time: 4, cosine_time: 10, laziness: 0.5} # raw units
  first: 50 # edges, in panel c
  claims:
    lead: 0 # that the whole interval of the mean difference must exceed
    least_networks: 10
  presets:
    quick:
      networks: [dolphins, football, polbooks]
      repeats: 1
      real_paper_scan: {log10_times: {num: 8}, runs: 5}
      real_markov_scan: {runs: 3}

# Beyond the paper. The families are in scripts/scan_checks/families.py, and null takes them all.
scan_checks: # `graphs` of each family, but `deep_graphs` of the one with four levels
  scan_checks_planted: {families: null, graphs: 12, deep_graphs: 5}
  scan_checks_unplanted: {families: null, graphs: 20, deep_graphs: 5}
  scan_checks_seeds: {seeds: 3} # on the networks of figure_real_networks
  scan_checks_sketch: {edges: 200, times: [1.5, 4, 10, 25], separation_time: 4} # raw units
  sketch_networks: [football, school, cora_hardware, high_school, news_5, polblogs, digits, cora]
  scan_checks_dense: # the paper's gamma is the first
    {matrices: 10, degrees: [4, 8, 12, 16, 24, 40], gammas: [0.01, 0.1, 0.5]}
  match: 0.85 # the adjusted Rand index from which two partitions are the same scale
  presets:
    quick:
      scan_checks_planted: {families: [4 blocks in 2, "sparse, ratio 0.1"], graphs: 2}
      scan_checks_unplanted: {families: [random, Gaussian in a plane], graphs: 2}
      scan_checks_seeds: {seeds: 2}
      scan_checks_sketch: {edges: 20}
      sketch_networks: [football]
      scan_checks_dense: {matrices: 1, degrees: [12], gammas: [0.01]}

own_method: # see docs/how-to/own-method.md
  parameters: {} # of the function `communities`
  data_sets: [block_model, lfr, neurons, real_networks]
  graphs: null # at each level of a benchmark; null takes all that were published
  repeats: null # on the neurons and on each real network, likewise
  networks: null # of the real networks, likewise
  parts: 2 # jobs that share a benchmark's graphs
  trial_seconds: 60 # by the clock, for a first run that shows whether the file works
  limit_seconds: 600 # for each later run
  presets:
    quick: {graphs: 2, repeats: 2, networks: 3, parts: 1}

own_network: # docs/how-to/own-network.md explains each key
  reading: {} # the options of dynorc.read_graph, and weight_as
  label_column: null # of the labels' file, by its title or its number from 1, if it has several
  times: [] # raw units; with none, they are chosen from the graph
  parts: 200 # jobs that share the edges
  scales: 3 # of our choices, that join the comparison
  baselines:
    [louvain, leiden, greedy_modularity, infomap, walktrap, label_propagation, spinglass,
     belief_propagation, bethe_hessian, spectral, girvan_newman, m_nmf, edmot, percomvc,
     markov_clustering, markov_stability, wavelets, ricci_flow]
  settings: # where they differ from the defaults in scripts/baselines
    ricci_flow: {iterations: 20}
  largest: # the network on which a baseline is still tried
    greedy_modularity: {edges: 1000000}
    walktrap: {nodes: 20000}
    spinglass: {nodes: 5000, edges: 50000}
    belief_propagation: {edges: 200000}
    bethe_hessian: {nodes: 100000}
    spectral: {nodes: 10000}
    girvan_newman: {edges: 5000}
    m_nmf: {nodes: 3000}
    edmot: {edges: 200000}
    percomvc: {edges: 20000}
    markov_clustering: {nodes: 5000}
    hierarchical: {nodes: 1000}
    markov_stability: {nodes: 1000}
    wavelets: {nodes: 1000}
    ricci_flow: {edges: 50000}
  limit_seconds: 600 # of processor time, for one baseline
  resources: {mem_mb: 3000, runtime: 120} # of one job on a cluster; the run time is in minutes
  presets:
    quick: {parts: 2}
    laptop: {parts: 16}
