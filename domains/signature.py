"""The signature of a finitely generated Fuchsian group."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from flint import fmpq

from fuchsian.support.errors import LimitError
from fuchsian.support.host import cached_property

LISTED_CONE_POINTS = 10**7


@dataclass(frozen=True, init=False, repr=False)
class Signature:
    """The genus of the quotient surface, the orders of its cone points, its funnels and its cusps.

    The cone points are given as a list of their orders, or as a mapping from orders to counts.

    >>> print(Signature(1, (5,) * 4), Signature(0, {2: 10**9, 3: 1}), Signature(0, (), funnels=3))
    (1; 5,5,5,5) (0; 2^1000000000,3) (0; -; 3 funnels)
    >>> modular = Signature(0, (3, 2), cusps=1)
    >>> print(modular, modular.elliptic, modular.cone_points, modular.area_over_pi)
    (0; 2,3; 1 cusp) (2, 3) {2: 1, 3: 1} 1/3
    """

    genus: int
    _counts: tuple[tuple[int, int], ...]
    funnels: int
    cusps: int

    def __init__(
        self,
        genus: int,
        elliptic: Iterable[int] | Mapping[int, int] = (),
        funnels: int = 0,
        cusps: int = 0,
    ) -> None:
        counts = tuple(sorted((+Counter(elliptic)).items()))
        vars(self).update(genus=genus, _counts=counts, funnels=funnels, cusps=cusps)

    @property
    def cone_points(self) -> dict[int, int]:
        """The number of cone points of each order, by increasing order."""
        return dict(self._counts)

    @cached_property
    def elliptic(self) -> tuple[int, ...]:
        """The order of each cone point, least first."""
        if (count := sum(self.cone_points.values())) > LISTED_CONE_POINTS:
            raise LimitError(f"{count:,} cone points are too many to list; use `cone_points`")
        return tuple(Counter(self.cone_points).elements())

    @property
    def is_compact(self) -> bool:
        """Whether the surface has no cusp and no funnel."""
        return not (self.funnels or self.cusps)

    @property
    def is_free(self) -> bool:
        """Whether the group is free: an open surface with no cone point retracts onto a graph."""
        return not (self.is_compact or self._counts)

    @property
    def euler_characteristic(self) -> fmpq:
        """2 - 2g - funnels - cusps - Σ(1 - 1/e). It is negative unless the group is elementary."""
        cones = sum((count * (1 - fmpq(1, e)) for e, count in self._counts), fmpq(0))
        return 2 - 2 * self.genus - self.funnels - self.cusps - cones

    @property
    def area_over_pi(self) -> fmpq | None:
        """-2χ, by Gauss and Bonnet; None if the area is infinite."""
        return None if self.funnels else -2 * self.euler_characteristic

    def __str__(self) -> str:
        if sum(self.cone_points.values()) > 8:
            orders = [f"{e}^{count}" if count > 1 else str(e) for e, count in self._counts]
        else:
            orders = list(map(str, self.elliptic))
        ends = (("cusp", self.cusps), ("funnel", self.funnels))
        rest = "".join(f"; {count} {name}{'s' * (count > 1)}" for name, count in ends if count)
        return f"({self.genus}; {','.join(orders) or '-'}{rest})"

    def __repr__(self) -> str:
        ends = f"funnels={self.funnels}, cusps={self.cusps}"
        return f"Signature({self.genus}, {self.cone_points}, {ends})"
