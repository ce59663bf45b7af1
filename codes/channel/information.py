"""How much a constellation can carry in Gaussian noise.

For equally likely points x, with y = x + noise of variance N₀ and p(y|x) ∝ exp(-|y - x|²/N₀):

    MI    = log₂ M - E log₂ [Σ_x' p(y|x') / p(y|x)]
    GMI   = log₂ M - Σ_b E log₂ [Σ_x' p(y|x') / Σ_{x' with x's bit b} p(y|x')]

(Caire, Taricco and Biglieri, "Bit-interleaved coded modulation", 1998). The means are taken by
quadrature in doubles: they are not proved, and no record stores them.
"""

import math

import numpy as np
from numpy.typing import NDArray

from fuchsian.support.progress import tracked

from .gaussian import Indices, Points, as_pairs

INFORMATION_SIZE = 4096  # the work grows with the square of the size
_STEP, _SIDE, _REACH = 0.375, 12, 4  # of the grid, a square and the noise, in units of √N₀


def bit_table(labels: Indices) -> NDArray[np.bool_]:
    """A row of bits for each label, most significant first."""
    return ((labels[:, None] >> np.arange(len(labels).bit_length() - 1)[::-1]) & 1).astype(bool)


def information(points: Points, labels: Indices | None) -> tuple[float, float | None]:
    """MI and GMI in bits at N₀ = 1, to about 10⁻⁵. Without labels there is no GMI.

    Write S(y) = Σ_x exp(-|y - x|²), and H(S) = ∫ S ln S dy/π. In nats, M times the loss of MI is
    M + H(S), and that of GMI is Σ_b H(S) - H(S_b0) - H(S_b1), with S split by the value of bit b.
    The integrands are analytic, so equal steps converge exponentially. They are taken square by
    square, with the points near each square. A point far from all others loses nothing.

    >>> [round(x, 4) for x in information(np.array([1, -1 + 0j]), np.arange(2))]
    [0.7215, 0.7215]
    """
    from scipy.spatial import cKDTree

    pairs, size = as_pairs(points), len(points)
    is_crowded = cKDTree(pairs).query(pairs, [2])[0][:, 0] < 2 * _REACH
    bits = np.empty((size, 0), bool) if labels is None else bit_table(labels)
    pairs, masks = pairs[is_crowded], np.hstack([np.ones((size, 1)), bits, ~bits])[is_crowded].T
    offsets = _REACH * np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]])
    corners = _SIDE * np.unique((pairs[:, None] + offsets).reshape(-1, 2) // _SIDE, axis=0)
    steps, sums = np.arange(0, _SIDE, _STEP)[:, None], np.zeros(len(masks))
    near = cKDTree(pairs).query_ball_point(corners + _SIDE / 2, _SIDE / 2 + _REACH, np.inf)
    for corner, own in tracked(zip(corners, near, strict=True), "integrating over the noise"):
        across, up = (np.exp(-((steps - part) ** 2)) for part in (pairs[own] - corner).T)
        density = (across * masks[:, None, own]).reshape(-1, len(own)) @ up.T + 1e-300
        sums += (density * np.log(density)).reshape(len(masks), -1).sum(axis=1)
    whole, *halves = sums * _STEP**2 / math.pi
    lost = len(pairs) + whole, bits.shape[1] * whole - sum(halves)
    mi, gmi = (max(0.0, math.log2(size) - max(0.0, x) / size / math.log(2)) for x in lost)
    return float(mi), None if labels is None else float(gmi)
