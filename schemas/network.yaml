description: The network file of the target own_network. A name such as 2024 arrives as a number.
type: [string, number, "null"]
