"""The Es/N0 at which a decoder errs on one symbol in a thousand, found without simulating.

Noise of variance N₀ has a uniform direction, and passes a length r with probability exp(-r²/N₀).
So the error rate is the mean of that over codewords and directions, where r is how far the
decision holds (Craig, 1991). A ray that comes back into its tile is counted as an error.
"""

import math
from collections.abc import Callable
from functools import partial
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuchsian.codes.channel.gaussian import Points, cell_reach, energy, qam_grid
from fuchsian.codes.codebooks.code import Code
from fuchsian.codes.decoders import decoder_type
from fuchsian.codes.metrics.figures import Metrics

ERROR_RATE = 1e-3
ESTIMATED_SIZE = 4096
_DIRECTIONS = np.exp(1j * math.tau * (np.arange(64) + 0.5) / 64)
_WORDS = 512  # a larger code is sampled


class Need(NamedTuple):
    snr_db: float
    is_bound: bool  # from the stored figures, and safe; otherwise an estimate in doubles


def snr_bound(metrics: Metrics, decoder: str) -> Need | None:
    """None if the code has no such decoder."""
    bound = decoder_type(decoder).snr_bound(metrics)
    return None if bound is None else Need(bound, True)


def snr_needed(code: Code, decoder: str) -> Need | None:
    """An estimate if doubles resolve the code and it is not too large; otherwise the bound.

    >>> import fuchsian
    >>> two = fuchsian.code(degree=3, size=2).code  # it is BPSK
    >>> round(snr_needed(two, "nearest").snr_db, 1)
    6.8
    """
    if not code.resolvable or code.size > ESTIMATED_SIZE:
        return snr_bound(code.metrics, decoder)
    return Need(_estimate(code.points, code.element_count, code.decoder(decoder).reach), False)


def gap_to_qam(snr_db: float, size: int) -> float:
    """By how many dB this Es/N0 exceeds what QAM of this size needs for the same error rate.

    >>> round(gap_to_qam(20, 16), 1), round(gap_to_qam(400, 2**128), 1)
    (2.4, 8.6)
    """
    if size <= ESTIMATED_SIZE:
        points = qam_grid(size)[0]
        return snr_db - _estimate(points, size, partial(cell_reach, points))
    # Nearly every point of a large square has four neighbours: the rate is 4Q(√(3·SNR/(M - 1))).
    deviations = NormalDist().inv_cdf(ERROR_RATE / 4)
    return snr_db - 10 * (math.log10(deviations**2 / 3) + math.log10(size - 1))


def _estimate(
    points: Points, count: int, reach: Callable[[int, Points], NDArray[np.float64]]
) -> float:
    """The Es/N0 in dB, from the first `count` points, which must stand for all."""
    numbers = np.linspace(0, count - 1, min(count, _WORDS)).astype(int).tolist()
    with np.errstate(all="ignore"):
        squares = np.array([reach(k, _DIRECTIONS) for k in numbers]) ** 2 / energy(points)
    low, high = -10.0, 400.0
    while high - low > 0.002:
        middle = (low + high) / 2
        is_enough = np.exp(-squares * 10 ** (middle / 10)).mean() <= ERROR_RATE
        low, high = (low, middle) if is_enough else (middle, high)
    return high
