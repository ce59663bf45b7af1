"""The paper's decoder: point reduction finds the tile of ±sample, whichever is above the axis.

If the mirror is a circle, the sample is first carried to the place where a line would have put it.
"""

from functools import reduce
from typing import TYPE_CHECKING

import numpy as np
from flint import acb
from numpy.typing import NDArray

from fuchsian.codes.channel.gaussian import Indices, Points
from fuchsian.codes.metrics.figures import Metrics
from fuchsian.domains.hyperbolic import act, adjugate
from fuchsian.domains.isometry import images
from fuchsian.support.host import cached_property

if TYPE_CHECKING:
    from fuchsian.codes.codebooks.code import Code

    from .tiles import Tiles


class Decoder:
    def __init__(self, code: "Code") -> None:
        self._code = code

    @cached_property
    def _tiles(self) -> "tuple[Tiles, Indices | None]":
        """With a circle, the tiles are those of a line's code that holds this one.

        The array then gives the index here of each index there, and last that of an erasure.
        """
        from .tiles import Tiles  # numba takes a while to load

        code, mirror = self._code, self._code.mirror
        paths = [code.path(k) for k in range(code.element_count)]
        if mirror.is_paired:
            return Tiles(code.placement, paths, code.points), None
        numbers = {path: k for k, path in enumerate(dict.fromkeys(paths))}
        places = np.array([numbers[path] for path in paths])
        points = np.empty(len(numbers), complex)
        signs = np.where(np.arange(code.size) < code.first_side, 1, -1)
        points[places] = signs * mirror.straightened(code.points)
        indices = np.full(2 * len(numbers) + 1, -1)
        indices[places + len(numbers) * (signs < 0)] = np.arange(code.size)
        return Tiles(code.placement, list(numbers), np.append(points, -points)), indices

    @np.errstate(all="ignore")
    def reduce(self, samples: Points) -> tuple[Indices, NDArray[np.int32]]:
        """The index of each sample, and the steps that it took."""
        tiles, indices = self._tiles
        found, steps = tiles.decode(self._code.mirror.straightened(samples))
        return found if indices is None else indices[found], steps

    def decode(self, samples: Points) -> Indices:
        return self.reduce(samples)[0]

    def decode_ball(self, sample: acb) -> int:
        code, sample = self._code, self._code.mirror.straightened(sample)
        is_second = bool(sample.imag < 0)
        point = act(adjugate(code.orbit.to_page), -sample if is_second else sample).mid()
        path = code.orbit.reducer.path(point, 2 * code.depth + 32)
        return -1 if path is None else code.index(tuple(path), is_second)

    def reach(self, number: int, directions: Points) -> NDArray[np.float64]:
        """A tile ends where |z - w|² over the height of w is least for a neighbour's centre w."""
        code, (tau, page) = self._code, self._code.placement.doubles
        sides, mirror = code.placement.domain.matrices(), code.mirror
        # Inversion exchanges the rows of the mirror's map, and then reflects.
        is_outside = number >= code.first_side
        bend = mirror.matrix[::-1] if is_outside else mirror.matrix
        c, d = reduce(np.matmul, sides[list(code.path(number))], bend[1] @ np.reshape(page, (2, 2)))
        centres = np.append(images(sides, 1j), 1j)[:, None]
        below, factor = c * centres + d, np.linalg.det(bend) * float(mirror.radius)
        offsets = factor * (tau - centres) / ((c * tau + d) * below)
        offsets, weights = offsets.conj() if is_outside else offsets, abs(below) ** 2 / centres.imag
        terms = weights, weights * (offsets * directions.conj()).real, weights * abs(offsets) ** 2
        square, half_linear, constant = (term[:-1] - term[-1] for term in terms)
        inverses = (np.sqrt(half_linear**2 - square * constant) - half_linear) / constant
        to_mirror = np.fmax(0, mirror.nearness(code.points[number], directions))
        return np.asarray(1 / np.fmax(to_mirror, np.fmax.reduce(inverses)))

    @staticmethod
    def snr_bound(metrics: Metrics) -> float:
        return float(metrics["snr_db"])
