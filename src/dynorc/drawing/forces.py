"""A force layout of one connected graph. Points in the plane are complex numbers."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import fft, sparse
from scipy.sparse import csgraph

from dynorc.graph import Floats, Indices

Points = NDArray[np.complex128]

_PIVOTS = 20
_STEPS = 150
_COHESION = 0.15  # the pull to the centre of a community; all of a node's springs make about 1
_ALL_PAIRS_UP_TO = 250  # nodes; beyond that, a mesh is cheaper


def force_layout(
    springs: sparse.csr_array, charge: Floats, partitions: Sequence[Indices]
) -> Points:
    """Balance springs along the edges, a repulsion of 1 / distance, and a pull to the centre.

    These are the forces of ForceAtlas2 (Jacomy et al., PLoS ONE 9, e98679, 2014), with each
    spring divided by its ends' degrees, so that hubs do not crowd the centre. A further pull
    to the centre of each community keeps the tree-like ones together.
    """
    size = len(charge)
    # More gravity fills the page more evenly, which leaves a small graph room for its names.
    gravity = (0.12 if partitions else 0.03) * (1 + 100 / size)
    cohesion = _COHESION * charge / max(len(partitions), 1)
    scale = sparse.diags_array(np.sqrt(charge / np.maximum(springs.sum(axis=1), 1e-9)))
    points = _pivot_scaling(springs)
    springs = sparse.csr_array(scale @ springs @ scale)
    stiffness = springs.sum(axis=1) + gravity * charge + cohesion * len(partitions)
    share = charge / charge.sum()
    repulsion = _all_pairs(share) if size <= _ALL_PAIRS_UP_TO else _mesh(share)
    velocity = np.zeros(size, complex)
    for longest in np.geomspace(0.3, 0.005, _STEPS):
        pull = springs @ points.real + 1j * (springs @ points.imag)
        for labels in partitions:
            pull += cohesion * _centres(points, labels, charge)[labels]
        force = pull - stiffness * points + gravity * charge * repulsion(points)
        velocity = 0.8 * velocity + 0.7 * force / stiffness
        velocity *= longest / np.maximum(np.abs(velocity), longest)
        points += velocity
    return points


def _centres(points: Points, labels: Indices, charge: Floats) -> Points:
    x, y, total = (np.bincount(labels, charge * axis) for axis in (points.real, points.imag, 1))
    return np.asarray((x + 1j * y) / np.maximum(total, 1), complex)


def _pivot_scaling(springs: sparse.csr_array) -> Points:
    """The start: classical scaling of the distances to a few nodes (Brandes and Pich, 2007)."""
    size = springs.shape[0]
    lengths = springs.power(-0.5)
    distances = np.empty((min(size, _PIVOTS), size))
    nearest = np.full(size, np.inf)
    for row in distances:
        row[:] = csgraph.dijkstra(lengths, indices=int(nearest.argmax()))
        row[np.isinf(row)] = row[np.isfinite(row)].max() + 1  # a sample of edges may fall apart
        nearest = np.minimum(nearest, row)
    squares = distances**2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    points = squares.T @ (np.linalg.eigh(squares @ squares.T)[1][:, [-1, -2]] @ [1, 1j])
    points /= 2 * points.std() or 1
    # Noise parts the nodes that coincide.
    return points + np.random.default_rng(0).normal(0, 0.1 / np.sqrt(size), (size, 2)) @ [1, 1j]


def _all_pairs(share: Floats) -> Callable[[Points], Points]:
    def repulsion(points: Points) -> Points:
        apart = points[:, None] - points
        return apart / (apart.real**2 + apart.imag**2 + 1e-9) @ share

    return repulsion


def _mesh(share: Floats) -> Callable[[Points], Points]:
    """Spread the charges on a square mesh, and convolve them with the field of one charge."""
    cells = 64 if len(share) < 2000 else 128
    offsets = fft.fftfreq(2 * cells, 1 / (2 * cells))  # twice as wide, so nothing wraps round
    apart = offsets[:, None] + 1j * offsets
    kernel = fft.fft2((apart / np.maximum(np.abs(apart), 1) ** 2).astype(np.complex64))

    def repulsion(points: Points) -> Points:
        width = max(np.ptp(points.real), np.ptp(points.imag)) / (cells - 2)
        (x, row), (y, column) = (
            np.modf((axis - axis.min()) / width) for axis in (points.real, points.imag)
        )
        corners = (row * cells + column).astype(np.intp) + np.c_[[0, 1, cells, cells + 1]]
        parts = np.array([(1 - x) * (1 - y), (1 - x) * y, x * (1 - y), x * y])
        density = np.bincount(corners.ravel(), (parts * share).ravel(), cells**2)
        spectrum = fft.fft2(density.reshape(cells, cells).astype(np.float32), kernel.shape)
        field = fft.ifft2(spectrum * kernel)[:cells, :cells].ravel()
        return (field[corners] * parts).sum(axis=0) / width

    return repulsion
