# Each section holds the paper's numbers, which the preset `full` uses. Under `presets`, a section
# lists what the smaller presets change. schemas/<section>.yaml says which keys and values it takes.

preset: laptop # quick, laptop or full
seed: 0 # each job's seed comes from this one and from the job's name
