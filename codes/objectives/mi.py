"""The most mutual information between symbol and sample, at the chosen SNR."""

import numpy as np

from fuchsian.codes.channel.gaussian import energy, noise_scale
from fuchsian.codes.channel.gray import gray_labels
from fuchsian.codes.channel.information import information
from fuchsian.codes.search.mixture import Mixture
from fuchsian.codes.search.request import Choice, Request
from fuchsian.codes.search.shaping import shaped
from fuchsian.support.errors import LimitError

from . import distance

SHAPED_SIZE = 1024


def choose(request: Request, by_bit: bool = False) -> Choice | None:
    """`mi` and `gmi` choose among the same three codes, so neither can lose to the other.

    They are shaped by symbol, shaped by bit, and that of `distance`, which wins in weak noise.
    """
    size, snr = request.spec.size, request.spec.snr
    if size > SHAPED_SIZE:
        raise LimitError(f"shaping is limited to {SHAPED_SIZE:,} points")
    bits, found = (size.bit_length() - 1) * (size.bit_count() == 1), []
    rivals = distance.searched(request), *(shaped(request, k) for k in sorted({0, bits}))
    for choice in filter(None, rivals):
        assert (points := choice.points) is not None
        labels = None
        if bits:
            labels = np.array(gray_labels(points)) if choice.labels is None else choice.labels
            labels = Mixture(snr, bits).annealed(points, labels, 0.15, is_paired=False)
        carried = information(points / noise_scale(energy(points), snr), labels)[by_bit]
        found.append(choice._replace(merit=carried or 0.0, labels=labels))
    return max(found, key=lambda choice: round(choice.merit, 5), default=None)
