"""Which fields a sweep needs, and up to what area the table has them all.

Over a field of degree n and discriminant d, a norm-one group has the area (Shimizu)

    8π·d^(3/2)/(4π²)ⁿ · ζ_F(2) · ∏(NP - 1) · ∏ NP^(k-1)·(NP + 1),

where P runs over the discriminant's primes, and P^k over the level's. Its index in the positive
units is at most 2^(n-1). Its index in the normalizer is at most 2 for each of those primes, times
the order of the 2-torsion of the narrow class group.
"""

from collections.abc import Iterator
from itertools import takewhile
from math import inf, log1p, pi, sqrt
from typing import NamedTuple

from fuchsian.algebra.factoring import factor
from fuchsian.algebra.fields.tabulated import (
    complete_to_discriminant,
    discriminant_of,
    labels_of_degree,
)
from fuchsian.groups.covolume import least_covolume
from fuchsian.groups.genus import greatest_area
from fuchsian.groups.kinds import ORDER_GROUPS
from fuchsian.groups.zeta import leading_factor
from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError, quoted
from fuchsian.support.progress import note

_MOST_GROUPS, _MOST_AREA = 1_000_000, 50_000.0
_MANY = 20_000  # groups, which take a quarter of an hour on one core at the least
_SLACK = 1 + 1e-12  # for rounding, and so that an area typed as 2π/3 includes itself


class Bounds(NamedTuple):
    """What a sweep is to find."""

    degree: int
    area: float
    genus: int | None
    levels: bool
    group: str

    @property
    def has_involutions(self) -> bool:
        """Whether a prime of the order's discriminant may halve the area."""
        return self.group not in ("norm-one", "positive")

    def least_area(self, discriminant: int) -> float:
        """A lower bound for every field of this discriminant or more."""
        if not self.has_involutions:
            index = 2 ** (self.degree - 1) if self.group == "positive" else 1
            return pi * float(least_covolume(self.degree, discriminant)) / index / _SLACK
        # In degree 2 the 2-torsion has order 2^(ω(d) - 1) ≤ √(d/3), by Gauss. For the fields past
        # the table in higher degree, no bound on it is known that is small enough to be of use.
        return self._halved(discriminant) / max(sqrt(discriminant / 3), 1) * (self.degree <= 2)

    def _leading(self, discriminant: int) -> float:
        return pi * float(leading_factor(self.degree, discriminant)) / _SLACK

    def _halved(self, discriminant: int) -> float:
        """Only a ramified prime of norm 2 lowers the area: by (NP - 1)/2/(1 - NP⁻²) = 2/3."""
        return self._leading(discriminant) * (2 / 3) ** self.degree

    @property
    def complete_below(self) -> float:
        """No group of smaller area lies over a field that the table lacks."""
        last = complete_to_discriminant(self.degree)
        return inf if last == inf else self.least_area(int(last) + 1)

    def fields(self) -> list[str]:
        """The labels of the fields that may have a group within the bounds."""
        found, expected = [], 0.0
        for label in self._possible_fields():
            found.append(label)
            # Listing a million groups takes a while, so the limit is on an estimate.
            room = self.area / self._leading(discriminant_of(label))
            room *= 1 if self.group == "norm-one" else 2 ** (self.degree + self.has_involutions)
            expected += room * max(0.4, self.levels * log1p(room) / 7)
            if expected > _MOST_GROUPS:
                raise LimitError(
                    f"a sweep is limited to about {_MOST_GROUPS:,} groups, and that is more; "
                    "give a smaller area or genus"
                )
        if expected > _MANY:
            note(f"there are about {float(f'{expected:.1g}'):,.0f} groups to consider")
        return found

    def _possible_fields(self) -> Iterator[str]:
        labels = labels_of_degree(self.degree)
        for label in takewhile(lambda x: self.least_area(discriminant_of(x)) <= self.area, labels):
            d, by_genus_theory = discriminant_of(label), self.has_involutions and self.degree == 2
            if not by_genus_theory or self._halved(d) <= self.area * 2 ** (len(factor(d)[0]) - 1):
                yield label


def bounds_of(
    degree: int, max_area: float | None, max_genus: int | None, levels: bool, group: str
) -> Bounds:
    degree = limits.whole_number("the degree", degree, 1, limits.DEGREE)
    if not any(labels_of_degree(degree)):
        raise InputError(f"the table has no field of degree {degree}, so there is none to sweep")
    if group not in tuple(ORDER_GROUPS):
        raise InputError(f"the group {quoted(group)} is not one of {', '.join(ORDER_GROUPS)}")
    if max_area is None and max_genus is None:
        raise InputError("a sweep needs --max-area or --max-genus")
    area = inf if max_area is None else limits.positive_number("the greatest area", max_area)
    if max_genus is not None:
        max_genus = limits.whole_number("the greatest genus", max_genus, 0, 2**31)
        area = min(area, greatest_area(max_genus))
    if area > _MOST_AREA:
        beside = "" if max_area is not None else ", which that genus may pass; add --max-area"
        raise LimitError(f"the area of a sweep is limited to {_MOST_AREA:,.0f}{beside}")
    return Bounds(degree, area * _SLACK, max_genus, bool(levels), group)
