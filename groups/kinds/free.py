"""A free group of rank 2 over any totally real field, from one trace.

If t > 2 at one place, matrices α, β with traces (Tr α, Tr β, Tr αβ) = (t, t, -t) generate the
group of a pair of pants. They span the algebra (t² - 4, t - 1), which ramifies at another real
place exactly when t lies in (-2, 1) there.
"""

from collections.abc import Mapping
from typing import Any

from fuchsian.algebra.expressions.display import abridged
from fuchsian.algebra.fields.field import FieldElement, Place
from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.groups.group import Lines
from fuchsian.groups.one_trace import OneTraceGroup
from fuchsian.support.errors import require
from fuchsian.support.host import cached_property


def is_admissible(trace: FieldElement, place: Place) -> bool:
    others = (other for other in place.field.places if other != place)
    return (
        place.field.integers.denominator(trace) == 1
        and place.sign(trace - 2) > 0
        and all(other.sign(trace + 2) > 0 > other.sign(trace - 1) for other in others)
    )


class FreeGroup(OneTraceGroup):
    kind, plays_ping_pong = "free", True

    @staticmethod
    def describe(facts: Mapping[str, Any]) -> tuple[str, Lines]:
        return "free", [("trace", abridged(facts["trace"], 70))]

    def check(self) -> None:
        t, algebra = self.trace, self.algebra
        require(is_admissible(t, algebra.split_place), "group", "the trace is out of range")
        own = (algebra.a, algebra.b) == (t * t - 4, t - 1)
        require(own, "group", "the trace belongs to another algebra")

    @cached_property
    def defining_generators(self) -> list[Quaternion]:
        half, scale = self.trace / 2, 1 / (self.trace - 2)
        return [self.algebra(self.trace, 1) / 2, self.algebra(half, -half * scale, 0, scale)]

    @property
    def names(self) -> Mapping[str, Quaternion]:
        return dict(zip(("alpha", "beta"), self.defining_generators, strict=True))

    @property
    def centre(self) -> Quaternion:
        """The point of symmetry halfway between the axes of α and β."""
        alpha, beta = self.defining_generators
        return alpha + beta - self.trace
