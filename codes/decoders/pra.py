"""The paper's decoder: point reduction finds the tile of ±sample, whichever is above the axis."""

from functools import reduce
from typing import TYPE_CHECKING

import numpy as np
from flint import acb
from numpy.typing import NDArray

from fuchsian.codes.channel.gaussian import Indices, Points
from fuchsian.codes.metrics.figures import Metrics
from fuchsian.domains.graphs.growth import images
from fuchsian.domains.hyperbolic import act, adjugate
from fuchsian.support.host import cached_property

from . import Codebook

if TYPE_CHECKING:
    from .tiles import Tiles


class Decoder:
    def __init__(self, code: Codebook) -> None:
        self._code = code

    @cached_property
    def tiles(self) -> "Tiles":
        from .tiles import Tiles  # numba takes a while to load

        code = self._code
        return Tiles(code.placement, [code.path(k) for k in range(code.size // 2)], code.points)

    def decode(self, samples: Points) -> Indices:
        return self.tiles.decode(samples)[0]

    def decode_ball(self, sample: acb) -> int:
        code, negative = self._code, bool(sample.imag < 0)
        point = act(adjugate(code.orbit.to_page), -sample if negative else sample).mid()
        path = code.orbit.reducer.path(point, 2 * code.depth + 32)
        number = -1 if path is None else code.number(tuple(path))
        return number + code.size // 2 if negative and number >= 0 else number

    def reach(self, number: int, directions: Points) -> NDArray[np.float64]:
        """A tile ends where |z - w|²/Im w is less for a neighbour's centre w than for its own."""
        code, (tau, page) = self._code, self._code.placement.doubles
        sides = code.placement.domain.matrices()
        c, d = reduce(np.matmul, sides[list(code.path(number))], np.array(page[2:]))
        centres = np.append(images(sides, 1j), 1j)[:, None]
        below = c * centres + d
        offsets, weights = (tau - centres) / ((c * tau + d) * below), abs(below) ** 2 / centres.imag
        terms = weights, weights * (offsets * directions.conj()).real, weights * abs(offsets) ** 2
        square, half_linear, constant = (term[:-1] - term[-1] for term in terms)
        inverses = (np.sqrt(half_linear**2 - square * constant) - half_linear) / constant
        to_axis = np.maximum(0, -directions.imag / code.points[number].imag)
        return np.asarray(1 / np.fmax(to_axis, np.fmax.reduce(inverses)))

    @staticmethod
    def snr_bound(metrics: Metrics) -> float:
        return float(metrics["snr_db"])
