"""A group with two cone points and a thin funnel, over any totally real field but Q.

S and R have norm 1 and traces 0 and 1, and Tr SR = t is an algebraic integer a little above 2. At
t = 2 they would generate the modular group; here its cusp has opened to a funnel of length
2·arcosh(t/2). They span the algebra (t² - 3, -1), which splits wherever t² > 3. Nothing is asked
of t at the other places, so the geometry is the same in every degree, and the SNR with it.
"""

from collections.abc import Mapping
from typing import Any, Self

from fuchsian.algebra.expressions.display import abridged
from fuchsian.algebra.fields.field import FieldElement, Place
from fuchsian.algebra.quaternions.algebra import Quaternion, QuaternionAlgebra
from fuchsian.groups.group import Lines
from fuchsian.groups.one_trace import OneTraceGroup
from fuchsian.support.errors import require
from fuchsian.support.host import cached_property


class ThinGroup(OneTraceGroup):
    kind = "thin"

    @classmethod
    def of_trace(cls, t: FieldElement, place: Place) -> Self:
        return cls(QuaternionAlgebra.of_pair(t * t - 3, t.field(-1), place=place), t)

    @staticmethod
    def describe(facts: Mapping[str, Any]) -> tuple[str, Lines]:
        return "thin, of infinite index in the units", [("trace", abridged(facts["trace"], 70))]

    def check(self) -> None:
        t, algebra = self.trace, self.algebra
        require(t.field.integers.denominator(t) == 1, "group", "the trace is not an integer")
        require(algebra.split_place.sign(t - 2) > 0, "group", "the trace is not above 2")
        own = algebra.a == t * t - 3 and algebra.b == -1
        require(own, "group", "the trace belongs to another algebra")

    @cached_property
    def defining_generators(self) -> list[Quaternion]:
        return [self.algebra(0, 0, 1), self.algebra(1, 0, -self.trace, 1) / 2]

    @property
    def names(self) -> Mapping[str, Quaternion]:
        return dict(zip("SR", self.defining_generators, strict=True))

    @property
    def centre(self) -> Quaternion:
        """About halfway between the two cone points."""
        s, r = self.defining_generators
        return 2 * s + 1 - 2 * r
