"""From generators to the sides of their Dirichlet domain, at any precision. A search, not a proof.

This is the reduction algorithm of Voight (2009): keep the elements whose bisectors bound the
polygon, reduce the others, and where the end of a side is not carried to an end, cut it off. Each
change is local, so a polygon that is nearly right costs little to mend.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from heapq import heappop, heappush
from itertools import chain, count, cycle
from math import pi
from operator import attrgetter, mul
from typing import NamedTuple

from flint import acb, arb

from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.domains.bisectors import Bisector, TooWide, facing_sides
from fuchsian.domains.hyperbolic import SEAM, Chart
from fuchsian.domains.proofs.convexity import normal
from fuchsian.domains.proofs.discreteness import (
    NotDiscreteError,
    breaks_jorgensen,
    is_irrational_rotation,
)
from fuchsian.domains.words import WORD_LETTERS, Word, inverse, reduced
from fuchsian.support.errors import InputError, LimitError
from fuchsian.support.host import cached_property
from fuchsian.support.progress import checkpoint, tracked

Representative = Callable[[Quaternion], Quaternion]
ELLIPTIC_GAP = 1e-12  # cosh d - 1, for an element that moves the centre by d
_SAME_ANGLE = 1e-9
_PARTNERS = 32  # the generators that are tried in Jørgensen's inequality
_FROM_SEAM = acb(*SEAM).conjugate()
_DIRECTION = attrgetter("direction")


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


class Proposal(NamedTuple):
    """A polygon that was found in doubles, from the seam on."""

    sides: Sequence[Quaternion]
    partner: Sequence[int]  # -1 for a side that has none
    suspects: Sequence[int]  # the sides that doubles may have got wrong


class Side:
    """An element and its word. Its bisector is enclosed when it is first needed."""

    is_side = False  # whether it bounds the polygon now

    def __init__(self, chart: Chart, element: Quaternion, word: Word = ()) -> None:
        self.chart, self.element, self.word, self.inverse = chart, element, word, self

    @cached_property
    def line(self) -> Bisector:
        return Bisector.of(*next(self.chart.in_disc([self.element])))

    @cached_property
    def direction(self) -> arb:
        return _direction(self.line.middle)


def _direction(point: acb) -> arb:
    return (point * _FROM_SEAM).arg().mid()


def _meets(first: Bisector, second: Bisector) -> bool:
    """Whether the end of the first and the start of the second are a finite vertex."""
    return first.crosses(second) and first.turn_to(second) > 0


def _is_hidden(before: Bisector, line: Bisector, after: Bisector) -> bool:
    """Whether it cuts off nothing that its two neighbours leave."""
    if not (line.reaches_past(before) and line.reaches_past(after)):
        return True
    return _meets(before, after) and not line.bend(before, after) > 0


class Polygon:
    """The intersection of the half-planes of the elements so far, at the current precision.

    What the balls cannot tell apart is taken to be equal. The `ring` of sides runs anticlockwise.
    """

    def __init__(self, chart: Chart, representative: Representative) -> None:
        self.chart, self.representative, self.ring = chart, representative, list[Side]()
        self._offered: list[tuple[arb, int, Side]] = []  # a heap, with the nearest bisector first
        self._doubtful: dict[Side, None] = {}  # sides whose ends are to be checked
        self._unwound: dict[Side, None] = {}  # and those whose cycles are
        self._number, self.generators = count(), list[Side]()

    def generate(self, generators: Sequence[Side]) -> None:
        self.generators = [side for side in generators if not side.element.is_scalar()]
        for side in tracked(generators, "enclosing the generators"):
            self._offer(side)

    def adopt(self, proposal: Proposal) -> None:
        """Start from a polygon that is right but for its suspects. Only they are looked at."""
        self.ring = [Side(self.chart, element) for element in proposal.sides]
        for side, partner in zip(self.ring, proposal.partner, strict=True):
            side.is_side, side.inverse = True, self.ring[partner]
        unpaired = [side for side, k in zip(self.ring, proposal.partner, strict=True) if k < 0]
        suspects = [self.ring[k] for k in proposal.suspects]
        for side in unpaired:
            self._pair(side)
        while suspects:
            if (side := suspects.pop()).is_side:
                before, _, after = self._neighbours(side)
                self._doubt(before, side, after)
                if _is_hidden(before.line, side.line, after.line):
                    self._drop(self._place_of(side))
                    suspects += [before, after]

    def _offer(self, *factors: Side) -> None:
        """Add the product to the group."""
        element = reduce(mul, (side.element for side in factors))
        if element.is_scalar():
            return
        side = Side(self.chart, element, reduced(chain.from_iterable(x.word for x in factors)))
        if len(side.word) > WORD_LETTERS:
            raise LimitError(f"a side's word in the generators passes {WORD_LETTERS:,} letters")
        try:
            self._look_for_a_witness(side)
        except TooWide:
            if normal(self.chart.centre, element) != 0:
                raise
            raise EllipticCentre from None
        self._queue(side)

    def _doubt(self, *sides: Side) -> None:
        for side in sides:
            self._doubtful[side] = self._doubtful[side.inverse] = self._unwound[side] = None

    def close(self) -> list[Side]:
        """Close the polygon under its side pairing."""
        for step in count(1):
            if step % 256 == 0:
                checkpoint(f"pairing the sides: {len(self.ring):,} so far")
            if self._offered:
                self._settle(heappop(self._offered)[2])
            elif self._doubtful:
                doubtful, self._doubtful = self._doubtful, {}
                for factors in [x for side in doubtful if side.is_side for x in self._cuts(side)]:
                    self._offer(*factors)
            elif self._unwound:
                if (side := self._unwound.popitem()[0]).is_side:
                    for factors in self._overlaps(side):
                        self._offer(*factors)
            else:
                break
        return self.ring

    def _queue(self, side: Side) -> None:
        heappush(self._offered, (-side.line.radius.mid(), next(self._number), side))

    def _look_for_a_witness(self, side: Side) -> None:
        """Refuse a group that this element shows not to be discrete, or a centre that it fixes."""
        (a, b), element = next(self.chart.in_disc([side.element])), side.element
        top, bottom = a.real * a.real, (a * a.conjugate() - b * b.conjugate()).real  # Tr²/4 and N
        if not top > bottom and element.trace() and is_irrational_rotation(element):
            raise NotDiscreteError([element], [side.word])
        side.line = Bisector.of(a, b)
        if top < bottom and side.line.radius**2 * ELLIPTIC_GAP > 2:
            raise EllipticCentre
        if 4 * abs(top - bottom) < bottom and side.line.radius > 2:  # it is near the identity
            for other in self.generators[:_PARTNERS]:
                if breaks_jorgensen(element, other.element):
                    raise NotDiscreteError([element, other.element], [side.word, other.word])

    def _settle(self, side: Side) -> None:
        """Make it a side if it cuts the polygon. If not, it gives way to its reduction."""
        if not self._insert(side):
            self._offer(*self._reduction(side))
            return
        side.element = self.representative(side.element).positive()
        self._pair(side)

    def _pair(self, side: Side) -> None:
        side.inverse = side  # as a half-turn is
        if side.element.trace():
            other = Side(self.chart, side.element.conjugate().positive(), inverse(side.word))
            side.inverse, other.inverse, other.line = other, side, side.line.of_inverse()
            if not self._insert(other):
                self._queue(other)
        self._doubt(side)

    def _insert(self, side: Side) -> bool:
        ring, k = self.ring, bisect_left(self.ring, side.direction, key=_DIRECTION)
        if ring and _is_hidden(ring[k - 1].line, side.line, ring[k % len(ring)].line):
            return False
        ring.insert(k, side)
        side.is_side = True
        for sense in (-1, 1):
            while len(ring) > 1:
                before, other, after = self._around(j := (k + sense) % len(ring))
                self._doubt(other)
                if not _is_hidden(before.line, other.line, after.line):
                    break
                self._drop(j)
                k -= j < k
        return True

    def _drop(self, place: int) -> None:
        (side := self.ring.pop(place)).is_side = False
        self._queue(side)

    def _around(self, k: int) -> tuple[Side, Side, Side]:
        return self.ring[k - 1], self.ring[k], self.ring[(k + 1) % len(self.ring)]

    def _place_of(self, side: Side) -> int:
        return bisect_left(self.ring, side.direction, key=_DIRECTION) % len(self.ring)

    def _neighbours(self, side: Side) -> tuple[Side, Side, Side]:
        return self._around(self._place_of(side))

    def _cutting(self, point: acb) -> Side | None:
        """A side that cuts off the point."""
        if not abs(point) > 0:
            return None
        ring = self.ring
        start = bisect_left(ring, _direction(point), key=_DIRECTION) % len(ring)
        near = facing_sides(point, lambda k: ring[k].line, len(ring), start)
        return next((ring[k] for k in near if ring[k].line.cuts_off(point)), None)

    def _reduction(self, side: Side) -> list[Side]:
        """Factors whose product moves the centre less than the side does."""
        factors, point = [side], 1 / side.line.middle.conjugate()
        while len(factors) < 256 and (step := self._cutting(point)):
            factors.append(step.inverse)
            point = step.line.pulled_back(point)
        if len(factors) == 1:
            raise TooWide
        return factors[::-1]

    def _cuts(self, side: Side) -> Iterator[list[Side]]:
        """Products whose bisectors cut off the ends that the side's inverse takes outside."""
        before, line, after = (x.line for x in self._neighbours(side))
        start = before.corner(line) if _meets(before, line) else line.end(-1)
        end = line.corner(after) if _meets(line, after) else line.end(1)
        steps = dict.fromkeys(self._cutting(line.pulled_back(point)) for point in (start, end))
        return ([side, step] for step in steps if step)

    def _overlaps(self, first: Side) -> Iterator[list[Side]]:
        """Paired sides are not enough: the tiles round a vertex may wrap past the first one, as
        they do for the square of a rotation of order 5. Then one of them cuts the polygon."""
        angles, side = dict[Side, float](), first
        while side not in angles:
            self._unwound.pop(side, None)
            after = self._neighbours(side)[2]
            if not _meets(side.line, after.line):
                return
            angles[side] = float(side.line.angle(after.line))
            side = self._neighbours(side.inverse)[0]
        turns = 2 * pi / max(sum(angles.values()), 1e-300)
        if not turns < 1e6 or abs(turns - round(turns)) > _SAME_ANGLE * turns:
            yield list(angles)  # a rotation, which may have infinite order
            if not turns < 1e6:
                raise TooWide
            steps, left = [], 2 * pi + angles[first]
            for side, angle in cycle(angles.items()):
                if (left := left - angle) < 0:
                    break
                steps.append(side)
                if left < angles[first] + max(angles.values()):
                    yield steps.copy()
