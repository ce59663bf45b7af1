"""Bisectors in the disc around the centre, and the geometric tests on them, in balls.

In the disc an isometry is g(z) = (Az + B)/(B̄z + Ā), and 1 - |gz|² equals |g′(z)|·(1 - |z|²). So
the bisector of 0 and g(0) is where g⁻¹ has a derivative of size 1. That is the circle about A/B̄
which meets the unit circle at right angles, and the rest is Euclidean geometry.

A test is true only if it is proved. So a tie makes both it and its opposite false.
"""

from collections.abc import Callable
from typing import NamedTuple

from flint import acb, arb

from fuchsian.support.errors import UndecidedError

_ZERO, _ONE = arb(0), arb(1)


class TooWide(UndecidedError):
    """A ball is too wide to decide a test, so the precision must rise."""

    def __str__(self) -> str:
        return "the precision does not suffice to tell two sides of the polygon apart"


def is_positive(value: arb) -> bool:
    """The sign of a number that is not zero."""
    if value > _ZERO:
        return True
    if value <= _ZERO:
        return False
    raise TooWide


class Bisector(NamedTuple):
    """The bisector of g, for which g⁻¹(z) = opposite + twist/(middle - z).

    In Klein's model it is the line Re(z·conj(middle)) = 1, so the middle is also its pole.
    """

    middle: acb
    radius: arb
    opposite: acb  # the middle of the bisector of g⁻¹
    twist: acb

    @staticmethod
    def of(a: acb, b: acb) -> "Bisector":
        """From A and B, at any scale. The square of the radius is the norm over |B|²."""
        scale = _ONE / b.conjugate()
        middle = a * scale
        x, y = middle.real, middle.imag
        square = x * x + y * y - _ONE
        if not square > _ZERO:
            raise TooWide
        return Bisector(middle, square.sqrt(), -a.conjugate() * scale, b * scale * square)

    def of_inverse(self) -> "Bisector":
        return Bisector(self.opposite, self.radius, self.middle, self.twist)

    def cuts_off(self, point: acb) -> bool:
        """Whether the point is nearer to g(0) than to 0."""
        return bool(abs(self.middle - point) < self.radius)

    def pulled_back(self, point: acb) -> acb:
        """The image of the point under g⁻¹."""
        return self.opposite + self.twist / (self.middle - point)

    def reaches_past(self, other: "Bisector") -> bool:
        """Whether it cuts off a point that the other does not."""
        return bool(abs(other.middle - self.middle) + self.radius > other.radius)

    def crosses(self, other: "Bisector") -> bool:
        """Whether two bisectors, neither of which lies behind the other, meet inside the disc."""
        return bool(abs(other.middle - self.middle) < self.radius + other.radius)

    def turn_to(self, other: "Bisector") -> arb:
        """Positive if the other lies less than half a turn anticlockwise from this one."""
        return (self.middle.conjugate() * other.middle).imag

    def bend(self, before: "Bisector", after: "Bisector") -> arb:
        """Positive if it cuts off the point where the other two meet: the poles turn left."""
        return ((self.middle - before.middle).conjugate() * (after.middle - self.middle)).imag

    def corner(self, other: "Bisector") -> acb:
        """Where it crosses the other."""
        klein = (self.middle - other.middle) * acb(0, 1) / self.turn_to(other)
        x, y = klein.real, klein.imag
        return klein / (_ONE + (_ONE - x * x - y * y).sqrt())

    def angle(self, other: "Bisector") -> arb:
        """The angle at which it crosses the other, on the centre's side.

        This is the half-angle formula, in the triangle of the two middles and the corner.
        """
        r, s, apart = self.radius, other.radius, abs(other.middle - self.middle)
        square = (r + s - apart) * (r + s + apart) / ((apart + r - s) * (apart - r + s))
        return 2 * square.sqrt().atan()

    def end(self, sense: int) -> acb:
        """Where it starts (sense -1) or ends (+1) at infinity, going anticlockwise."""
        return acb(_ONE, sense * self.radius) / self.middle.conjugate()


def facing_sides(point: acb, side: Callable[[int], Bisector], count: int, start: int) -> list[int]:
    """A few sides of a convex polygon, one of which cuts off the point if any side does.

    The poles form a convex polygon too, so Re(z̄·pole) rises and falls once on the way round it.
    We climb from the side `start` until it has fallen on both hands. The highest comes first.
    """
    back, found = point.conjugate(), [start]
    highest = (back * side(start).middle).real
    for sense in (1, -1):
        k = start
        while len(found) < count:
            k = (k + sense) % count
            value = (back * side(k).middle).real
            if value < highest:
                break
            if value > highest:
                highest, found = value, [k, *found]
            else:
                found.append(k)
    return found
