preset: laptop
seed: 0
toy:
  draws: 5
  presets:
    quick: {draws: 2}
figure_4:
  claims: {tolerance: 0}
