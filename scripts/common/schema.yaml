# The settings at the top of config.yaml. Each section has its schema in its own folder.
preset:
  description: The size of the run.
  enum: [quick, laptop, full]
seed:
  description: The number from which every job's seed is derived.
  type: integer
  minimum: 0
network:
  description: The network file of the target own_network. A name such as 2024 arrives as a number.
  type: [string, number, "null"]
labels:
  description: The labels file of the target own_network. A name such as 2024 arrives as a number.
  type: [string, number, "null"]
method:
  description: The Python file of the target own_method.
  type: [string, "null"]
