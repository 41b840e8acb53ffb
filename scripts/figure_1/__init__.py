"""Fig. 1: diffusion, transport and curvature on a block model with two scales."""
