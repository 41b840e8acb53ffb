"""The diffusion p_i(t) = delta_i exp(-tL), with bounds on its numerical error."""
