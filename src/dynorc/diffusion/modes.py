"""Late times, when only the slowest modes are left."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from dynorc.diffusion.lanes import LANES
from dynorc.diffusion.series import Series, diffuse
from dynorc.diffusion.walk import BLOCK, ROUNDOFF, Walk
from dynorc.graph import Floats
from dynorc.parallel import Flag

_MOST_MODES = 320
_NEGLIGIBLE = 1e-14
_LARGEST_EXPONENT = 36.0  # exp(-36) is below the rounding error


@dataclass(frozen=True, eq=False)
class SlowModes:
    """Approximate eigenmeasures of L, orthonormal in the walk's norm, slowest first.

    Nothing is assumed of them: what they miss and how far each is from an eigenmeasure are
    both measured, and enter the error bound.
    """

    walk: Walk
    rates: Floats
    shapes: Floats  # modes x nodes
    residuals: Floats

    @classmethod
    def surviving(cls, walk: Walk, time: float, stop: Flag) -> "SlowModes | None":
        """The modes that outlast `time`, or None if there are too many to be worth keeping."""
        if walk.size <= _MOST_MODES:
            return cls._within(walk, np.eye(walk.size), time)
        # Diffused noise spans them, repeated eigenvalues included, and needs no factorisation:
        # the randomised range finder of Halko, Martinsson & Tropp (2011).
        series = Series.in_chebyshev(np.array([time]), _NEGLIGIBLE / 100)
        root = np.sqrt(walk.degree)
        random = np.random.default_rng(0)
        samples = np.empty((0, walk.size))
        for count in (LANES, 8 * LANES, 11 * LANES, 20 * LANES):
            noise = random.standard_normal((count, walk.size)) / np.sqrt(walk.size)
            samples = np.vstack([samples, diffuse(walk, series, noise * root, stop)[0] / root])
            basis, triangle = linalg.qr(samples.T, mode="economic", check_finite=False)
            if np.abs(np.diag(triangle)[-4:]).max() < _NEGLIGIBLE * max(1, time / 300):
                # A shorter second pass clears the rounding noise out of the last few.
                series = Series.in_chebyshev(np.array([time / 2]), _NEGLIGIBLE / 100)
                samples = diffuse(walk, series, basis.T * root, stop)[0] / root
                return cls._within(walk, linalg.qr(samples.T, mode="economic")[0], time)
            if stop[0]:
                break
        return None

    @classmethod
    def _within(cls, walk: Walk, basis: Floats, time: float) -> "SlowModes":
        rates, rotation = linalg.eigh(basis.T @ (basis - walk.symmetric @ basis), driver="evd")
        alive = rates * time < _LARGEST_EXPONENT
        rates, rotation = np.maximum(rates[alive], 0), rotation[:, alive]
        shapes = np.ascontiguousarray((basis @ rotation).T * np.sqrt(walk.degree))
        residuals = walk.norm(shapes * (1 - rates[:, None]) - shapes @ walk.step)
        unblocked = max(walk.most_neighbours - BLOCK, 0)  # SciPy sums in one block
        residuals += walk.roundoff + unblocked * ROUNDOFF
        return cls(walk, rates, shapes, residuals)

    def advance(self, start: Floats, delays: Floats, out: Floats) -> Floats:
        """Diffuse each row of `start` into `out`; return error bounds, delays x rows."""
        amplitudes = (start / self.walk.degree) @ self.shapes.T
        missed = self.walk.norm(start - amplitudes @ self.shapes)
        with np.errstate(over="ignore"):
            exponents = delays[:, None] * self.rates
        decay = np.exp(-exponents)
        alive = np.sum(exponents < _LARGEST_EXPONENT, axis=1)
        row = 0
        while row < len(delays):  # one product for each run of times with about as many modes
            count = alive[row]
            end = row + int(np.sum(alive[row:] >= 0.5 * count))
            mixture = decay[row:end, None, :count] * amplitudes[:, :count]
            flat = out[row:end].reshape(-1, self.walk.size)
            np.matmul(mixture.reshape(len(flat), count), self.shapes[:count], out=flat)
            row = end
        # By Duhamel's formula a mode's residual acts for as long as the mode lives.
        with np.errstate(divide="ignore"):
            lifetimes = np.minimum(delays[:, None], 1 / self.rates)
        drift = np.minimum(self.residuals * lifetimes, 2) + 2 * (len(self.rates) + 4) * ROUNDOFF
        return missed + drift @ np.abs(amplitudes).T
