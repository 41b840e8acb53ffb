"""The diffusion p_i(t) = delta_i exp(-tL), with bounds on its numerical error."""

from dynorc.diffusion.gap import spectral_gap

__all__ = ["spectral_gap"]
