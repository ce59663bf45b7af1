"""The Gaussian channel, and the QAM and PSK constellations that codes are compared with.

The signal-to-noise ratio is Es/N0: the mean of |x|² over the constellation, divided by the mean
of |noise|². The real and imaginary parts of the noise each have variance N0/2.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]
Indices = NDArray[np.int64]
_NEIGHBOURS = 64  # that can bound the cell of a point


@dataclass(frozen=True)
class Scheme:
    """A constellation with a decoder, and bit labels if its size is a power of two."""

    name: str
    decoder: str
    points: Points
    decide: Callable[[Points], Indices]
    labels: Indices | None


def energy(points: Points) -> float:
    return float(np.mean(np.abs(points) ** 2))


def as_pairs(points: Points) -> NDArray[np.float64]:
    """A row (x, y) for each point of a flat array, without a copy where that is possible."""
    pairs = np.ascontiguousarray(points).view(np.float64).reshape(-1, 2)
    pairs.flags.writeable = False  # as a code's points are, or each kernel would be compiled twice
    return pairs


def unit_noise(count: int, generator: np.random.Generator) -> Points:
    """Circular Gaussian noise with N0 = 1."""
    return (generator.standard_normal(2 * count) / math.sqrt(2)).view(np.complex128)


def noise_scale(signal_energy: float, snr_db: float) -> float:
    """√N0 at this Es/N0.

    >>> round(noise_scale(4.0, 20.0), 6)
    0.2
    """
    return math.sqrt(signal_energy) * math.pow(10, -snr_db / 20)


def gray(numbers: Indices) -> Indices:
    return numbers ^ (numbers >> 1)


def psk(size: int, signal_energy: float = 1.0) -> Scheme:
    """Equally spaced points on a circle, with Gray labels."""
    steps = np.arange(size)

    def decide(samples: Points) -> Indices:
        return np.rint(np.angle(samples) * size / math.tau).astype(np.int64) % size

    points = math.sqrt(signal_energy) * np.exp(1j * math.tau * steps / size)
    labels = None if size & (size - 1) else gray(steps)
    return Scheme("psk", "nearest", points.astype(complex), decide, labels)


def nearest_point_scheme(name: str, points: Points, labels: Indices | None) -> Scheme:
    """Any constellation, with the maximum-likelihood decoder."""
    from scipy.spatial import cKDTree

    tree = cKDTree(as_pairs(points))

    def decide(samples: Points) -> Indices:
        return np.asarray(tree.query(as_pairs(samples))[1], np.int64)

    return Scheme(name, "nearest", points, decide, labels)


def cell_reach(points: Points, number: int, directions: Points) -> NDArray[np.float64]:
    """How far from a point it stays the nearest one, along each unit vector."""
    gaps = np.delete(points, number) - points[number]
    gaps = gaps[np.argsort(np.abs(gaps))[:_NEIGHBOURS], None]
    return np.asarray(1 / np.maximum(0, (2 * directions / gaps).real.max(axis=0)))


def qam_grid(size: int) -> tuple[Points, Indices | None]:
    """Square QAM, or cross QAM from 32 points; for other sizes, the lowest points of the grid."""
    return (_round_grid(size), None) if size & (size - 1) else _labelled_grid(size)


def qam(size: int, signal_energy: float = 1.0) -> Scheme:
    points, labels = qam_grid(size)
    return nearest_point_scheme("qam", points * math.sqrt(signal_energy / energy(points)), labels)


def _labelled_grid(size: int) -> tuple[Points, Indices]:
    rows = 1 << (size.bit_length() - 1) // 2
    column, row = np.divmod(np.arange(size), rows)
    x, y = 2 * column + 1 - size // rows, 2 * row + 1 - rows
    if size >= 32 and size > rows * rows:  # the outer columns move above and below, as a cross
        s = rows // 2
        outer, high = np.abs(x) > 3 * s, np.abs(y) > s
        moved_x = np.sign(x) * np.where(high, np.abs(x) - 2 * s, 4 * s - np.abs(x))
        moved_y = np.sign(y) * np.where(high, 4 * s - np.abs(y), np.abs(y) + 2 * s)
        x, y = np.where(outer, moved_x, x), np.where(outer, moved_y, y)
    return x + 1j * y, gray(column) * rows + gray(row)


def _round_grid(size: int) -> Points:
    reach = math.isqrt(size) + 1
    odd = np.arange(1 - 2 * reach, 2 * reach, 2)
    grid = (odd[:, None] + 1j * odd).ravel()
    points: Points = grid[np.argsort(grid.real**2 + grid.imag**2, kind="stable")[:size]]
    return np.asarray(points - points.mean())


def square_qam_error_rate(size: int, snr_db: float) -> float:
    """The symbol error rate of square QAM, in closed form."""
    tail = math.erfc(math.sqrt(1.5 * 10 ** (snr_db / 10) / (size - 1))) / 2
    axis = 2 * (1 - 1 / math.sqrt(size)) * tail
    return axis * (2 - axis)
