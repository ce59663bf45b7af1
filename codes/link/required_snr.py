"""The Es/N0 at which a decoder errs on one symbol in a thousand, found without simulating.

Noise of variance N₀ has a uniform direction, and passes a length r with probability exp(-r²/N₀).
So the error rate is the mean of that over codewords and directions, where r is how far the
decision holds (Craig, 1991). A ray that comes back into its tile is counted as an error.
"""

import math
from typing import NamedTuple

import numpy as np

from fuchsian.codes.channel.gaussian import energy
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
    half, reach = code.size // 2, code.decoder(decoder).reach
    numbers = np.linspace(0, half - 1, min(half, _WORDS)).astype(int).tolist()
    with np.errstate(all="ignore"):
        squares = np.array([reach(k, _DIRECTIONS) for k in numbers]) ** 2 / energy(code.points)
    low, high = -10.0, 400.0
    while high - low > 0.002:
        middle = (low + high) / 2
        is_enough = np.exp(-squares * 10 ** (middle / 10)).mean() <= ERROR_RATE
        low, high = (low, middle) if is_enough else (middle, high)
    return Need(high, False)
