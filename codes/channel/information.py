"""How much a constellation can carry in Gaussian noise.

For equally likely points x, with y = x + noise of variance N₀ and p(y|x) ∝ exp(-|y - x|²/N₀):

    MI    = log₂ M - E log₂ [Σ_x' p(y|x') / p(y|x)]
    GMI   = log₂ M - Σ_b E log₂ [Σ_x' p(y|x') / Σ_{x' with x's bit b} p(y|x')]

(Caire, Taricco and Biglieri, "Bit-interleaved coded modulation", 1998). The means are taken by
Gauss-Hermite quadrature in doubles: they are not proved, and no record stores them.
"""

import math
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuchsian.support.progress import checkpoint

from .gaussian import Indices, Points

Doubles = NDArray[np.float64]
INFORMATION_SIZE = 4096  # the work grows with the square of the size
_TERMS = 1 << 20  # held at a time


def bit_table(labels: Indices) -> NDArray[np.bool_]:
    """A row of bits for each label, most significant first."""
    return ((labels[:, None] >> np.arange(len(labels).bit_length() - 1)[::-1]) & 1).astype(bool)


@cache
def _rule(nodes: int) -> tuple[Doubles, Doubles]:
    """Nodes for one part of noise with N₀ = 1, and the weights of their pairs."""
    places, weights = np.polynomial.hermite.hermgauss(nodes)
    return places, np.outer(weights, weights) / math.pi


def _factors(gaps: Doubles, places: Doubles) -> Doubles:
    """p(y|x')/p(y|x) is a product over the two axes. The last axis runs over x'."""
    return np.exp(-gaps[:, None] * (gaps[:, None] + 2 * places[:, None]))


def losses(points: Points, bits: Any, sent: Indices, nodes: int) -> tuple[float, float]:
    """log₂ M - MI and log₂ M - GMI at N₀ = 1, over these points sent. `bits` may be None."""
    (places, weights), whole, by_bit = _rule(nodes), 0.0, 0.0
    step = _TERMS // (len(points) * nodes) + 1
    for first in range(0, len(sent), step):
        checkpoint("integrating over the noise")
        rows = sent[first : first + step]
        gaps = points[rows, None] - points
        across, up = _factors(gaps.real, places), _factors(gaps.imag, places).transpose(0, 2, 1)
        whole += (own := np.sum(np.log2(across @ up) * weights))
        for bit in () if bits is None else bits.T:
            same = bit[rows, None] == bit
            by_bit += own - np.sum(np.log2((across * same[:, None]) @ up) * weights)
    return float(whole) / len(sent), float(by_bit) / len(sent)


def information(points: Points, labels: Indices | None) -> tuple[float, float | None]:
    """MI and GMI in bits at N₀ = 1. Without labels there is no GMI.

    >>> [round(x, 4) for x in information(np.array([1, -1 + 0j]), np.arange(2))]
    [0.7215, 0.7215]
    """
    bits, most = None if labels is None else bit_table(labels), math.log2(len(points))
    whole, by_bit = losses(points, bits, np.arange(len(points)), 32 if most <= 6 else 12)
    return max(0.0, most - whole), None if labels is None else max(0.0, most - by_bit)


def gradient(points: Points, bits: Any, sent: Indices, nodes: int) -> Points:
    """Of the loss by bit, or without `bits` by symbol, with respect to each point."""
    places, weights = _rule(nodes)
    gaps = points[sent, None] - points
    across, up = _factors(gaps.real, places), _factors(gaps.imag, places)
    terms = [(1 if bits is None else bits.shape[1], across)]
    for bit in () if bits is None else bits.T:
        terms.append((-1, across * (bit[sent, None] == bit)[:, None]))
    pulls = np.zeros_like(gaps)
    for count, masked in terms:
        shares = weights / (masked @ up.transpose(0, 2, 1))
        along_x = masked * (shares @ up) * (gaps.real[:, None] + places[:, None])
        along_y = up * (shares.transpose(0, 2, 1) @ masked) * (gaps.imag[:, None] + places[:, None])
        pulls += count * (along_x + 1j * along_y).sum(axis=1)
    slopes: Points = pulls.sum(axis=0)
    slopes[sent] -= pulls.sum(axis=1)
    return slopes * (2 / math.log(2) / len(sent))
