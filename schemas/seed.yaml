description: The number from which every job's seed is derived.
type: integer
minimum: 0
