"""A histogram of the eigenvalues of a graph that is too large to diagonalise.

This is the kernel polynomial method (Weisse et al., Rev. Mod. Phys. 78, 275, 2006): Chebyshev
moments of the spectrum, from random vectors, with Jackson's damping.
"""

import numpy as np
from scipy import sparse

from dynorc.graph import Floats
from scripts.common.modes.slow_modes import symmetric_laplacian

_MOMENTS, _VECTORS = 400, 30  # eigenvalues are blurred by about π / _MOMENTS


def eigenvalue_counts(
    adjacency: sparse.csr_array, bin_edges: Floats, rng: np.random.Generator
) -> Floats:
    """About how many eigenvalues of the normalised Laplacian lie in each bin, within 0 to 2."""
    size = adjacency.shape[0]
    centred = symmetric_laplacian(adjacency) - sparse.eye_array(size)
    probes = rng.choice([-1.0, 1.0], (size, _VECTORS))
    previous, current = probes, centred @ probes
    orders, moments = np.arange(1, _MOMENTS), []
    for _ in orders:
        moments.append(np.vdot(probes, current) / _VECTORS)
        previous, current = current, 2 * (centred @ current) - previous
    step = np.pi / (_MOMENTS + 1)
    damping = (1 - orders * step / np.pi) * np.cos(orders * step)
    damping += np.sin(orders * step) / np.tan(step) * step / np.pi
    angles = np.arccos(bin_edges - 1)
    above = size * angles + 2 * np.sin(np.outer(angles, orders)) @ (damping * moments / orders)
    return -np.diff(above) / np.pi
