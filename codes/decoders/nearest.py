"""Maximum-likelihood decoding: the nearest point, with near ties settled exactly."""

import math
from bisect import bisect_left, bisect_right
from decimal import Decimal
from fractions import Fraction
from operator import itemgetter
from typing import TYPE_CHECKING

import numpy as np
from flint import acb, arb
from numpy.typing import NDArray

from fuchsian.codes.channel.gaussian import Points, cell_reach
from fuchsian.codes.metrics.figures import Metrics
from fuchsian.support.host import cached_property
from fuchsian.support.progress import checkpoint

if TYPE_CHECKING:
    from fuchsian.codes.codebooks.code import Code

    from .cells import Cells

_REAL_PART = itemgetter(0)
_FEW_PAIRS = 1 << 14  # of a sample and a point: less work than loading the compiler


class Decoder:
    def __init__(self, code: "Code") -> None:
        self._code = code

    @cached_property
    def _cells(self) -> "Cells":
        from .cells import Cells

        return Cells(self._code.points)

    @cached_property
    def _balls(self) -> list[tuple[arb, arb, int]]:
        """Each point and its index, from left to right."""
        texts = enumerate(self._code.texts)
        return sorted(((arb(x).mid(), arb(y).mid(), k) for k, (x, y) in texts), key=_REAL_PART)

    def decode_ball(self, sample: acb) -> int:
        """Only points whose real part is nearer than some known point need to be compared."""
        if not sample.is_finite():
            return -1
        points, u, v = self._balls, sample.real.mid(), sample.imag.mid()
        place = bisect_left(points, u, key=_REAL_PART)
        neighbours = points[max(0, place - 2) : place + 2]
        radius = min(abs(acb(x - u, y - v)).upper() for x, y, _ in neighbours)
        first = bisect_left(points, (u - radius).lower(), key=_REAL_PART)
        last = bisect_right(points, (u + radius).upper(), key=_REAL_PART)
        return min(
            ((x * (x - 2 * u) + y * (y - 2 * v)).mid(), k) for x, y, k in points[first:last]
        )[1]

    def decode(self, samples: NDArray[np.complex128]) -> NDArray[np.int64]:
        """For a flat array: each index, the least of a tie; -1 if the sample is not finite."""
        is_few = len(samples) * self._code.size <= _FEW_PAIRS
        indices = self._compared(samples) if is_few else self._cells.decode(samples)
        if len(samples) and indices.min() < -1:
            doubtful = np.flatnonzero(indices < -1)
            values, positions = np.unique(samples[doubtful], return_inverse=True)
            indices[doubtful] = np.array([self._exactly(z) for z in values.tolist()])[positions]
        return indices

    @np.errstate(all="ignore")
    def _compared(self, samples: Points) -> NDArray[np.int64]:
        """As `Cells.decode`, by every distance."""
        distances = np.abs(samples[:, None] - self._code.points)
        least, second = np.partition(distances, 1)[:, :2].T
        indices = np.where(second > least * (1 + 2.0**-48), distances.argmin(axis=1), -2)
        return np.where(np.isfinite(samples), indices, -1)

    def _exactly(self, sample: complex) -> int:
        checkpoint("settling ties")
        points = self._code.points
        peak = float(np.abs(points).max())
        scale = max(abs(sample.real), abs(sample.imag), peak)
        u, v = sample.real / scale, sample.imag / scale
        scores = np.abs(points) ** 2 / scale - 2 * (u * points.real + v * points.imag)
        x, y = Fraction(sample.real), Fraction(sample.imag)
        return min(
            np.flatnonzero(scores <= scores.min() + peak * 2.0**-46).tolist(),
            key=lambda k: (
                (x - Fraction(float(points.real[k]))) ** 2
                + (y - Fraction(float(points.imag[k]))) ** 2
            ),
        )

    def reach(self, number: int, directions: Points) -> NDArray[np.float64]:
        return cell_reach(self._code.points, number, directions)

    @staticmethod
    def snr_bound(metrics: Metrics) -> float | None:
        """Noise passes d/2 with probability exp(-d²/4N₀)."""
        if (packing := metrics.get("distance_squared_over_energy")) is None:
            return None
        return 10 * (math.log10(4 * math.log(1000)) - float(abs(Decimal(packing)).log10()))
