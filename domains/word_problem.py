"""The word problem: bring the image of a point into the domain, one side at a time.

A side that cuts the point off is found by bisection on the point's direction. The point is followed
in doubles if it is near the centre, and else in balls. When these give out, the steps so far are
multiplied out exactly and the point is enclosed afresh. The answer rests on no double.
"""

from __future__ import annotations

from bisect import bisect
from cmath import phase
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from math import pi
from typing import TYPE_CHECKING, Any

import numpy as np
from flint import acb, arb, fmpq_mat, fmpq_poly, fmpz, fmpz_mat
from numpy.typing import NDArray

from fuchsian.algebra.balls import magnitude, midpoint, nearest_integer, precision, rising_precision
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.support.host import cached_property
from fuchsian.support.progress import checkpoint, tracked

from .bisectors import Bisector, TooWide, facing_sides

if TYPE_CHECKING:
    from .domain import Domain

Run = tuple[Sequence[int], int]  # some sides, and how often they are repeated
Points = NDArray[np.complex128]
Step = tuple[NDArray[np.intp], NDArray[np.intp]]  # the points that moved, and their sides
_ROUND = 64  # steps between two exact products, at most
_MATRIX_DEGREE = 8  # past it, an integer matrix is slower than a product of quaternions
_ROUNDING = arb(1e-16)
_NEAR_INFINITY = 1e-9  # a value of 1 - |z|² at which doubles place a point to about 10⁻⁶


def acts(element: Quaternion) -> bool:
    """Whether its norm is positive, so that it maps the half-plane to itself."""
    norm = element.norm()
    return norm.poly.is_one() or element.algebra.split_place.sign(norm) > 0


class _Compass:
    """The side that follows each of some directions, for one direction or an array of them."""

    def __init__(self, directions: Any) -> None:
        order = np.argsort(directions)
        self.bounds, self.sides = np.asarray(directions)[order], np.append(order[-1], order) + 1
        self.sides %= len(order)
        self.lists = self.bounds.tolist(), self.sides.tolist()


class WordProblem:
    """The tables with which one domain solves it."""

    def __init__(self, domain: Domain) -> None:
        self._domain, self._chart, self._bits = domain, domain.chart, domain.working_bits
        self._lines: list[Any] = [None] * len(domain.sides)
        self._finer = cache(lambda bits: cache(self._enclosed))
        self._rounded = cache(self._in_doubles)
        self._multiplier, self._parabolic = cache(self._matrix), cache(domain.parabolic_at)
        with precision(self._bits):
            for k in tracked(domain.generator_sides, "enclosing the sides"):
                self._lines[k] = line = self._enclosed(k)
                self._lines[domain.partner[k]] = line.of_inverse()
            middles = [line.middle for line in self._lines]
            radii = [line.radius for line in self._lines]
            # A bisector lies at the distance asinh(1/radius), so this is less than any of them.
            self._inradius = arb(2) ** (-2 - max(0, magnitude(max(r.upper() for r in radii))))
            pairs = list(zip(middles, middles[1:] + middles[:1], strict=True))
            corners = [float(((m - n) * 1j).arg()) for m, n in pairs]
        self._middles = np.array(list(map(complex, middles)))
        self._radii = np.array(list(map(float, radii)))
        # The sector of a side holds all that it alone cuts off. But the side with the nearest pole
        # takes a point further, and is the only one that a generator needs.
        poles, widths = np.angle(self._middles), np.arctan(self._radii) + 1e-300
        gaps = (np.roll(poles, -1) - poles) % (2 * pi) * widths / (widths + np.roll(widths, -1))
        self._poles = _Compass((poles + gaps + pi) % (2 * pi) - pi)
        self._sectors = _Compass(corners)

    def _enclosed(self, side: int) -> Bisector:
        return Bisector.of(*next(self._chart.in_disc([self._domain.sides[side]])))

    def _in_doubles(self, side: int) -> tuple[complex, float, complex, complex]:
        """The bisector, made smaller by more than rounding, so that a step across it is a gain."""
        middle, radius, opposite, twist = self._lines[side]
        return complex(middle), float(radius) * (1 - 1e-5), complex(opposite), complex(twist)

    def solve(
        self, element: Quaternion, point: acb | None = None, slack_bits: int = 2
    ) -> tuple[list[Run], Quaternion]:
        """Sides and a remainder r whose product is the element, such that r moves the point (by
        default the centre) to within 2^-slack_bits times the inradius of the domain.

        No other image of the centre is that near. So an element of the group leaves a scalar.
        An element whose norm is not positive is its own remainder.
        """
        runs, steps = list[Run](), 0
        for bits in rising_precision(self._bits, "the reduction to the domain"):
            with precision(bits), suppress(TooWide):
                side = self._lines.__getitem__ if bits == self._bits else self._finer(bits)
                while point is not None or not element.is_scalar():
                    z = self._image(element, point)
                    if not (runs or abs(z) < 1 or acts(element)):
                        break
                    if steps >= _ROUND:
                        checkpoint("reducing to the domain")
                        (element, z), steps = self._round_a_cusp(element, z, runs), 0
                    path = self._proposed_path(z, side) or self._last_step(z, side, slack_bits)
                    if not path:
                        break
                    runs.append((path, 1))
                    element, steps = self._divided(element, path), steps + len(path)
                break
        return runs, element

    def _image(self, element: Quaternion, point: acb | None) -> acb:
        """In the disc, the image of a point of the half-plane, or of the centre."""
        ((a, b),) = self._chart.in_disc([element])
        if point is None:
            return b / a.conjugate()
        centre, turn = self._to_disc()
        above, below = turn * (point - centre), point - centre.conjugate()
        return (a * above + b * below) / (b.conjugate() * above + a.conjugate() * below)

    def _to_disc(self) -> tuple[acb, acb]:
        """The c and u for which the map from the half-plane to the disc is u·(z - c)/(z - c̄)."""
        a, b, c, d = self._domain.to_plane()
        return acb(b, a) / acb(d, c), acb(d, c) / acb(d, -c)

    def _sector(self, z: acb) -> int:
        bounds, sides = self._sectors.lists
        return int(sides[bisect(bounds, phase(complex(z)))])

    def _proposed_path(self, z: Any, side: Callable[[int], Any]) -> list[int]:
        """The innermost loop, so `cuts_off` and `pulled_back` are written out."""
        if abs(rounded := complex(z)) < 1 - _NEAR_INFINITY and z.rad() < _ROUNDING:
            z, side = rounded, self._rounded
        path: list[int] = []
        compasses = self._poles.lists, self._sectors.lists
        for _ in range(_ROUND):
            direction = phase(complex(z))
            for bounds, sides in compasses:
                middle, radius, opposite, twist = side(k := sides[bisect(bounds, direction)])
                if abs(offset := middle - z) < radius:
                    break
            else:
                break
            path.append(k)
            z = opposite + twist / offset
        return path

    def _last_step(self, z: acb, side: Callable[[int], Bisector], slack_bits: int) -> list[int]:
        """A side that cuts z off; or none, if a move by less than the slack puts z in the domain.

        In Klein's model z is p = 2z/(1 + |z|²), and a distance ε changes |p| by ε·(1 - |p|²).
        """
        near = facing_sides(z, side, len(self._lines), self._sector(z))
        square = (z * z.conjugate()).real
        bound = 1 + square + self._inradius / (4 << slack_bits) * (1 - square) * (1 - square)
        if square < 1 and all(2 * (z.conjugate() * side(k).middle).real < bound for k in near):
            return []
        if path := [k for k in near if side(k).cuts_off(z)]:
            return path[:1]
        raise TooWide

    def _round_a_cusp(self, element: Quaternion, z: acb, runs: list[Run]) -> tuple[Quaternion, acb]:
        """Take all the turns at once, if the point lies far along a horocycle of a nearby cusp.

        A parabolic element 1 + N has the powers 1 + nN. If N has the entries A and B, the inverse
        of the n-th power divides 1 - |z|² by |1 - nu|², where u = Ā + B̄z.
        """
        k, partner = self._sector(z), self._domain.partner
        for found in filter(None, map(self._parabolic, (k, (k - 1) % len(partner)))):
            sides, parabolic = found
            nilpotent = 2 * parabolic / parabolic.trace() - 1
            a, b = next(self._chart.in_disc([nilpotent]))
            u = a.conjugate() + b.conjugate() * z
            if not abs(u) > 16 * u.rad():
                raise TooWide
            n = int(nearest_integer(midpoint((1 / u).real)))
            if abs(1 - n * u) < 1:
                runs.append((sides if n > 0 else [partner[j] for j in reversed(sides)], abs(n)))
                return (1 - n * nilpotent) * element, (z - n * (a * z + b)) / (1 - n * u)
        return element, z

    def _divided(self, element: Quaternion, path: Sequence[int]) -> Quaternion:
        """The element, with the conjugate of each side in turn multiplied on from the left."""
        algebra = element.algebra
        if (n := algebra.field.degree) > _MATRIX_DEGREE:
            for k in path:
                element = self._domain.sides[k].conjugate() * element
            return element
        row, scale = fmpq_mat(1, 4 * n, element.coefficients()).numer_denom()
        denominator = int(scale)
        for matrix, factor in map(self._multiplier, path):
            row *= matrix
            denominator *= factor
        x, scale = row.entries(), fmpz(denominator)
        return Quaternion(
            algebra, tuple([fmpq_poly(x[j : j + n], scale) for j in range(0, 4 * n, n)])
        )

    def _matrix(self, side: int) -> tuple[fmpz_mat, int]:
        """The matrix by which the side's conjugate multiplies coefficients, and its denominator."""
        coefficients = self._domain.sides[side].coefficients()
        size = len(coefficients)
        row, denominator = fmpq_mat(1, size, coefficients).numer_denom()
        table, scale = self._table
        return fmpz_mat(size, size, (row * table).entries()), int(denominator * scale)

    @cached_property
    def _table(self) -> tuple[fmpz_mat, fmpz]:
        """Each row is `_matrix` for one element of the basis, written out in a line."""
        algebra = self._domain.algebra
        powers = [algebra.field.generator**k for k in range(algebra.field.degree)]
        basis = [unit * power for unit in algebra.basis for power in powers]
        rows = [[c for y in basis for c in (x.conjugate() * y).coefficients()] for x in basis]
        table: tuple[fmpz_mat, fmpz] = fmpq_mat(rows).numer_denom()
        return table

    @np.errstate(all="ignore")  # a point that doubles lose is left to the balls
    def reduce_in_doubles(self, points: Points) -> tuple[list[Step], NDArray[np.intp]]:
        """Reduce the points of the half-plane in place. Return the steps, and the places of the
        points that are unchanged because doubles do not suffice."""
        with precision(self._bits):
            centre, turn = map(complex, self._to_disc())
        bounds, sides = self._sectors.bounds, self._sectors.sides
        disc = turn * (points - centre) / (points - centre.conjugate())
        is_lost = ~(disc.real**2 + disc.imag**2 < 1 - _NEAR_INFINITY)
        moving, steps = np.flatnonzero(~is_lost), list[Step]()
        z, squares = disc[moving], self._radii**2 * (1 - 1e-12)
        while len(moving) and len(steps) < _ROUND:
            k = sides[np.searchsorted(bounds, np.angle(z))]
            offset = self._middles[k] - z
            beyond = np.flatnonzero(offset.real**2 + offset.imag**2 < squares[k])
            moving, k = moving[beyond], k[beyond]
            disc[moving] = z = self._inverses[0][k] + self._inverses[1][k] / offset[beyond]
            steps.append((moving, k))
        is_lost[moving] = True
        moved = steps[0][0][~is_lost[steps[0][0]]] if steps else moving
        points[moved] = (turn * centre - centre.conjugate() * disc[moved]) / (turn - disc[moved])
        return steps, np.flatnonzero(is_lost)

    @cached_property
    def _inverses(self) -> tuple[Points, Points]:
        twists = np.array([complex(line.twist) for line in self._lines])
        return self._middles[self._domain.partner], twists
