preset: laptop
seed: 0
toy:
  draws: 5
  claims: {tolerance: 0}
  presets:
    quick: {draws: 2}
