"""Downloads, generators and the neuron graph."""
