"""All the points of a listed code at once, in fixed point, with one proved bound on their error.

A path's point is m(i) for a product m of matrices of determinant 1: the page's, the sides, and one
that takes i to τ. Entries are whole numbers of units. Let each factor be within δ units in
Frobenius' norm, and have operator norm below N. Let K be the product of the N. Rounding a product
costs at most 2 units, so by induction one of L factors is within e = L·(√2·δ + 2)·K units. Its rows
have lengths between 1/K and K, so each is known to a relative error ε = e·K. So is m(i), to 4ε, and
that is at most K² in size. Rounding in the division costs less than as much again.
"""

from collections.abc import Iterator, Sequence
from operator import index
from typing import SupportsIndex

import numpy as np
from flint import acb, arb
from numpy.typing import NDArray

from fuchsian.algebra.balls import magnitude, precision
from fuchsian.algebra.quaternions.arrays import IntegerArray
from fuchsian.codes.channel.gaussian import Indices
from fuchsian.domains.hyperbolic import Matrix, act
from fuchsian.support.errors import UndecidedError, require
from fuchsian.support.host import cached_property
from fuchsian.support.progress import tracked

from .balls import Orbit, Path
from .mirror import Circle
from .path_tree import BLOCK, blocks, generations
from .placement import stretch

_SPARE_BITS = 112  # known of each point, past those that tell it from the border of its tile
_SCORES = 1 << 20  # held at a time


class Cloud:
    """The codeword of path k is x[k] + i·y[k] times the unit, within `error` units.

    To the same error, `heights[k]` is the lesser of its height and its distance from the mirror.
    `proved[k]` says that point reduction takes just the steps of its path.
    """

    def __init__(self, orbit: Orbit, paths: Sequence[Path]) -> None:
        self.orbit, self.paths, self.mirror = orbit, paths, orbit.placement.mirror
        self.x, self.y = np.empty((2, len(paths)), object)
        self.proved = np.ones(len(paths), bool)
        self.spread = 0  # the greatest (1 + |z|²)/Im z in the chart, in squared units
        with precision(orbit.bits):
            sides, matrices = self._factors()
            if () in paths:
                rows = np.flatnonzero([not path for path in paths])
                self._place(rows, matrices[[0] * len(rows)])
            proved = np.ones(1, bool)
            for tails in generations(paths):
                before, proved = matrices, proved[tails.parents]
                matrices = np.empty((len(proved), 2, 2), object)
                for part in blocks(len(proved), "proving depths", self._block):
                    crossed = tails.sides[part]
                    matrices[part] = sides[crossed] @ before[tails.parents[part]] >> self.bits
                    proved[part] &= self._crosses(matrices[part], crossed)
                self.proved[tails.paths] = proved[tails.places]
                for part in blocks(len(tails.paths), "placing points", self._block):
                    self._place(tails.paths[part], matrices[tails.places[part]])
            self.unit, self.heights = arb(2) ** -self.bits, self.y
        if isinstance(self.mirror, Circle):
            self._bend(self.mirror)

    def ball(self, number: SupportsIndex) -> acb:
        """One codeword at the current precision."""
        z = act(self.orbit.to_page, self.orbit.in_chart(self.paths[index(number)]))
        return self.mirror.point(z, index(number))

    def balls(self) -> Iterator[acb]:
        """Every path's codeword, from its integers."""
        doubt = acb(arb(0, self.error), arb(0, self.error))
        for x, y in tracked(zip(self.x, self.y, strict=True), "rounding points", 4096):
            yield (acb(x, y) + doubt) * self.unit

    def _bend(self, circle: Circle) -> None:
        """Carry the points from the half-plane to either side of the circle, in balls."""
        rows, error = np.empty((3, len(self.x)), object), 0
        with precision(self.orbit.bits + self.bits):
            unit = self.unit * arb(circle.radius)
            for k, z in enumerate(self.balls()):
                w = circle.point(z, k)
                require(w.is_finite(), "points", "a codeword is at infinity")
                parts = [
                    x / unit for x in (w.real, w.imag, circle.height(w).min(circle.distance(w)))
                ]
                rows[:, k] = [int(x.mid().floor().unique_fmpz()) for x in parts]
                error = max(error, *(int(x.rad().ceil().unique_fmpz()) for x in parts))
        (self.x, self.y, self.heights), self.unit, self.error = rows, unit, 2 * error + 2

    def _factors(self) -> tuple[IntegerArray, IntegerArray]:
        """Choose the unit and bound the errors. Returns the sides, and the matrix of τ."""
        orbit, placement = self.orbit, self.orbit.placement
        # Upper bounds on log₂ N², in sixteenths. So `growth` is one on log₂ K².
        factors = *orbit.reducer.matrices, orbit.to_page, _from_i(orbit.centre)
        sizes = [int(16 * float(stretch(m).upper().log_base(2))) + 2 for m in factors]
        longest = max(sum(map(sizes.__getitem__, path)) for path in self.paths)
        growth = (longest + sizes[-2] + sizes[-1]) // 16 + 1
        spare = max(_SPARE_BITS, growth + 72)  # the decimals of a crowded code are that long
        self.bits = spare + 3 * growth - min(map(magnitude, orbit.clearances))
        self._block = max(16, min(BLOCK, _SCORES // len(orbit.side_bits), 2**23 // self.bits))
        with precision(self.bits + placement.working_bits + max(orbit.side_bits)):
            ends = placement.to_page(), _from_i(placement.in_chart())
            entries = [x * 2**self.bits for m in (*orbit.domain.side_matrices(), *ends) for x in m]
            if not all(x.rad() < 1 for x in entries):
                raise UndecidedError("the code's matrices lose too many digits")
            whole = np.array([int(x.mid().floor().unique_fmpz()) for x in entries], object)
        steps = 8 * (max(map(len, self.paths)) + 2)  # δ is 4, since each entry is within 2 units
        self._entry_error, self.error = steps << (growth + 1) // 2, 8 * steps << 2 * growth
        self._page = whole[-8:-4].reshape(2, 2)
        return whole[:-8].reshape(-1, 2, 2), whole[-4:].reshape(1, 2, 2)

    @cached_property
    def _lines(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Each side's A, B and C, and twice the error of a score that `_crosses` finds by them."""
        lines = self.orbit.reducer.bisectors
        errors = (sum(abs(x) * 2.0**-47 + 2 * x.rad() for x in line) for line in lines)
        return np.array([list(map(float, line)) for line in lines]), np.array(list(errors), float)

    def _crosses(self, matrices: IntegerArray, sides: Indices) -> NDArray[np.bool_]:
        """Whether reduction provably crosses these sides first, at the points m(i) of the chart.

        A side's score A·|z|² + B·Re z + C is divided by 1 + |z|², which leaves three numbers of
        size at most 1. Doubles give those to 2⁻⁴⁹, unless the entries were cut too short, and so
        the score within 2⁻⁴⁸·(|A| + |B| + |C|) and the radii of A, B and C.
        Where that leaves a doubt, balls decide.
        """
        a, b, c, d = _leading_bits(matrices).T
        top, bottom = a * a + b * b, c * c + d * d
        total, rows = top + bottom, np.arange(len(sides))
        lines, errors = self._lines
        with np.errstate(all="ignore"):
            scores = (np.stack([top, a * c + b * d, bottom]) / total).T @ lines.T
            own = scores[rows, sides] + errors[sides]
            scores -= errors
            scores[rows, sides] = 0  # the score of staying
            is_proved: NDArray[np.bool_] = (own < scores.min(axis=1)) & (total > 2.0**128)
        unit = arb(2) ** -self.bits
        for k in np.flatnonzero(~is_proved):
            p, q, r, s = (arb(x, self._entry_error) * unit for x in matrices[k].flat)
            is_proved[k] = self.orbit.reducer.step(act((p, q, r, s), acb(0, 1))) == sides[k]
        return is_proved

    def _place(self, rows: Indices, matrices: IntegerArray) -> None:
        farthest = matrices[(_leading_bits(matrices) ** 2).sum(axis=1).argmax()]
        self.spread = max(self.spread, (farthest**2).sum())
        a, b, c, d = (self._page @ matrices >> self.bits).reshape(-1, 4).T
        self.y[rows] = heights = (1 << 2 * self.bits) // (c * c + d * d >> self.bits)
        self.x[rows] = (a * c + b * d >> self.bits) * heights >> self.bits


def _leading_bits(matrices: IntegerArray) -> NDArray[np.float64]:
    """The entries as doubles, all over one power of two, so that their squares are finite."""
    entries = matrices.reshape(-1, 4)
    excess = max(entries.max(), -entries.min()).bit_length() - 500
    return (entries >> excess if excess > 0 else entries).astype(float)


def _from_i(point: acb) -> Matrix:
    root = point.imag.sqrt()
    return root, point.real / root, arb(0), 1 / root
