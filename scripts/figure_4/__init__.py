"""Fig. 4: communities across scales in the block model, the power grid and the neurons."""
