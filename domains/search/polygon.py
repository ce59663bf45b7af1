"""From generators to the sides of their Dirichlet domain, at any precision. A search, not a proof.

This is the reduction algorithm of Voight (2009): keep the elements whose bisectors bound the
polygon, reduce the others, and where the end of a side is not carried to an end, cut it off.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import chain, cycle
from operator import mul
from typing import Any

from flint import arb, ctx

from fuchsian.algebra.balls import midpoint
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.domain import vertex_orbits
from fuchsian.domains.hyperbolic import (
    SEAM,
    Chart,
    Matrix,
    Vector,
    adjugate,
    angle_between,
    beyond,
    corner,
    direction,
    ideal_end,
    moved,
    orbit_vector,
    product,
    square,
)
from fuchsian.domains.words import Word, inverse, reduced
from fuchsian.support.errors import InputError, LimitError, UndecidedError
from fuchsian.support.progress import checkpoint, tracked

Representative = Callable[[Quaternion], Quaternion]
ELLIPTIC_GAP = 1e-12  # cosh d - 1, for an element that moves the centre by d
WORD_LETTERS = 1_000_000
_ROUNDS = 400
_SAME_ANGLE = 1e-9


class EllipticCentre(InputError):
    def __init__(self) -> None:
        super().__init__(
            "the centre is an elliptic point (an element of the group fixes it, to within 1e-6), "
            "so it has no Dirichlet domain; choose another centre"
        )


class ThinCentre(InputError):
    def __init__(self) -> None:
        super().__init__(
            "the centre lies in so thin a part of the surface that the far sides of its domain "
            "cannot be resolved; choose another centre"
        )


@dataclass(eq=False)
class Side:
    element: Quaternion
    word: Word
    matrix: Matrix
    image: Vector
    key: tuple[Any, ...]
    inverse: "Side" = field(init=False, repr=False)


def _key(matrix: Matrix) -> tuple[Any, ...]:
    """The same for all multiples of an element. The offset keeps exact values off the borders."""
    a, b, c, d = matrix
    entries = (a * c + b * d, a * b + c * d, a * a - d * d, b * b - c * c, b * c)
    return tuple((x * 2**40 + 0.37).mid().floor().mid().man_exp() for x in entries)


class Polygon:
    """The intersection of the half-planes of the elements so far, at the current precision.

    Products are followed in balls, and multiplied out exactly only if they are new.
    """

    def __init__(
        self, chart: Chart, spelt: Iterable[tuple[Quaternion, Word]], representative: Representative
    ) -> None:
        self.chart, self.representative = chart, representative
        self.tolerance = arb(2) ** (-ctx.prec // 2)
        self.pool: dict[Any, Side] = {}
        self.ring: list[Side | None] = []
        self._corners: list[Vector] = []  # corner k starts side k
        self._directions: list[Any] = []
        for element, word in tracked(spelt, "enclosing the generators"):
            if not element.is_scalar():
                self._enter(self._side(element, word))

    def sides(self) -> list[Side]:
        """Close the polygon under its side pairing."""
        for _ in range(_ROUNDS):
            checkpoint(f"pairing the sides: {len(self.pool):,} candidates")
            before = self.pool
            self._intersect(before.values())
            self._renew(before, self._cuts())
            if before.keys() >= self.pool.keys():
                # Sides that bound the polygon only outside the disc are no sides.
                self._intersect([side for side in self.ring if side and self._is_visible(side)])
                self._renew(before, chain(self._cuts(), self._overlaps()))
            if before.keys() >= self.pool.keys():
                return sorted(filter(None, self.ring), key=lambda side: direction(side.image))
        raise UndecidedError("the generators' polygon does not close: is their group discrete?")

    def _renew(self, before: dict[Any, Side], more: Iterable[list[Side]]) -> None:
        """The new pool: the ring, the reductions of the others, and more products."""
        self.pool = {side.key: side for side in self.ring if side}
        dropped = [side for side in before.values() if side.key not in self.pool]
        for side in list(self.pool.values()):
            self._enter(side)
        for factors in tracked(chain(map(self._reduced, dropped), more), "pairing the sides", 64):
            matrix = reduce(product, (side.matrix for side in factors))
            key = _key(matrix)
            if key not in self.pool and not self._is_identity(matrix):
                element = reduce(mul, (side.element for side in factors))
                if not element.is_scalar():
                    letters = chain.from_iterable(side.word for side in factors)
                    self._enter(self._side(element, reduced(letters)))

    def _is_identity(self, matrix: Matrix) -> bool:
        a, b, c, d = matrix
        return bool(abs(a - d) + abs(b) + abs(c) < self.tolerance)

    def _side(self, element: Quaternion, word: Word) -> Side:
        if len(word) > WORD_LETTERS:
            raise LimitError(f"a side's word in the generators passes {WORD_LETTERS:,} letters")
        element = self.representative(element).positive()
        matrix = self.chart.accurate_matrix(element)
        side, other = (
            Side(g, letters, m, orbit_vector(m), _key(m))
            for g, letters, m in (
                (element, word, matrix),
                (element.conjugate().positive(), inverse(word), adjugate(matrix)),
            )
        )
        side.inverse, other.inverse = other, side
        if side.image[0] - 1 < ELLIPTIC_GAP:
            raise EllipticCentre
        near_two = (abs(matrix[0] + matrix[3]) - 2).contains(0)
        if near_two and element.trace() ** 2 == 4 * element.norm():
            raise InputError("the group has a parabolic element, and cusps are not supported")
        return side

    def _enter(self, side: Side) -> None:
        self.pool.setdefault(side.key, side)
        self.pool.setdefault(side.inverse.key, side.inverse)

    def _intersect(self, sides: Iterable[Side]) -> None:
        """The convex hull of the poles of the bisectors, with a box far outside the disc."""
        box = [(arb(3), arb(x), arb(y)) for x, y in ((1, 0), (0, 1), (-1, 0), (0, -1))]
        entries: list[tuple[Side | None, Vector]] = [(side, side.image) for side in sides]
        entries += [(None, image) for image in box]
        poles = [(x / (t - 1), y / (t - 1), k) for k, (_, (t, x, y)) in enumerate(entries)]
        poles.sort(key=lambda pole: midpoint(SEAM[0] * pole[0] + SEAM[1] * pole[1]))
        hull = self._chain(poles) + self._chain(poles[::-1])
        ring = [entries[k] for k in hull]
        corners = [corner(ring[k - 1][1], ring[k][1]) for k in range(len(ring))]
        directions = list(map(direction, corners))
        start = directions.index(min(directions))
        self.ring = [side for side, _ in ring[start:] + ring[:start]]
        self._corners = corners[start:] + corners[:start]
        self._directions = directions[start:] + directions[:start]
        self._place = {side: k for k, side in enumerate(self.ring)}

    def _chain(self, poles: Sequence[tuple[arb, arb, int]]) -> list[int]:
        chain: list[tuple[arb, arb, int]] = []
        for x, y, k in poles:
            while len(chain) > 1:
                (p, q, _), (r, s, _) = chain[-2:]
                if (r - p) * (y - q) - (s - q) * (x - p) > self.tolerance:
                    break
                chain.pop()
            chain.append((x, y, k))
        return [k for _, _, k in chain[:-1]]

    def _ends(self, side: Side) -> tuple[Vector, Vector]:
        k = self._place[side]
        return self._corners[k], self._corners[(k + 1) % len(self.ring)]

    def _is_finite(self, vertex: Vector) -> bool:
        return bool(square(vertex) > self.tolerance * vertex[0] * vertex[0])

    def _is_visible(self, side: Side) -> bool:
        """With both ends outside the disc, it bounds the polygon all along or nowhere."""
        t, x, y = side.image
        return any(map(self._is_finite, self._ends(side))) or not self._violated((t + 1, x, y))

    def _violated(self, point: Vector) -> Side | None:
        """A side that the point is clearly beyond."""
        if not point[1] * point[1] + point[2] * point[2] > self.tolerance * point[0] * point[0]:
            return None
        k, count = bisect_left(self._directions, direction(point)), len(self.ring)
        for side in (self.ring[k - 1], self.ring[k % count], self.ring[(k - 2) % count]):
            if side and beyond(point, side.image) > self.tolerance * point[0]:
                return side
        return None

    def _reduced(self, side: Side) -> list[Side]:
        """Factors whose product keeps the centre in the polygon."""
        factors, point = [side], side.image
        while step := self._violated(point):
            factors.append(step.inverse)
            point = moved(step.inverse.matrix, point)
        return factors[::-1]

    def _cuts(self) -> Iterator[list[Side]]:
        """Products whose bisectors cut off the ends that their side's inverse takes outside."""
        for side in filter(None, self.ring):
            for sense, vertex in zip((-1, 1), self._ends(side), strict=True):
                end = vertex if self._is_finite(vertex) else ideal_end(side.image, sense)
                if end is vertex or not self._violated(end):
                    step = self._violated(moved(side.inverse.matrix, end))
                    if step:
                        yield [side, step]

    def _overlaps(self) -> Iterator[list[Side]]:
        """Paired sides are not enough: the tiles round a vertex may wrap past the first one, as
        they do for the square of a rotation of order 5. Then one of them cuts the polygon."""
        ring = [side for side in self.ring if side]
        place = {side.key: k for k, side in enumerate(ring)}
        if not all(side.inverse.key in place for side in ring):
            return
        for orbit in vertex_orbits([place[side.inverse.key] for side in ring]):
            if not all(self._is_finite(self._ends(ring[k])[1]) for k in orbit):
                continue
            pairs = ((ring[k].image, ring[(k + 1) % len(ring)].image) for k in orbit)
            angles = [float(angle_between(u, v)) for u, v in pairs]
            turns = float(2 * arb.pi()) / sum(angles)
            if abs(turns - round(turns)) > _SAME_ANGLE * turns:
                steps, left = [], float(2 * arb.pi()) + angles[0]
                for k, angle in cycle(zip(orbit, angles, strict=True)):
                    left -= angle
                    if left < 0:
                        break
                    steps.append(ring[k])
                    if left < angles[0] + max(angles):
                        yield steps.copy()
